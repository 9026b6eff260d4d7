qchan_add_layer(qchan_channels
  src/channel.cpp
  src/checks.cpp
  src/derived.cpp
  src/devices/backend_properties.cpp
  src/devices/calibration_columns.cpp
  src/devices/calibration_formats.cpp
  src/devices/calibration_table.cpp
  src/devices/device_noise.cpp
  src/families.cpp
  src/forms/choi_form.cpp
  src/forms/covariant_form.cpp
  src/forms/form.cpp
  src/forms/kraus_form.cpp
  src/forms/leaf_form.cpp
  src/forms/local_form.cpp
  src/forms/mix_form.cpp
  src/forms/product_form.cpp
  src/forms/sequence_form.cpp
  src/from_kraus.cpp
  src/from_matrix.cpp
  src/gates.cpp
  src/repair.cpp
  src/representation.cpp
  src/structure.cpp)

target_include_directories(qchan_channels PRIVATE .)
target_link_libraries(qchan_channels PUBLIC qchan_lib)
