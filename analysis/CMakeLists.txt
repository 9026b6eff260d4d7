qchan_add_layer(qchan_analysis
  src/diamond_search.cpp
  src/distance.cpp
  src/entanglement_passing.cpp
  src/expectation.cpp
  src/ground_energy.cpp
  src/multiplicativity.cpp
  src/nearest_state.cpp
  src/noisy_fidelity.cpp
  src/objectives/iterative_objective.cpp
  src/objectives/large_matrix_objective.cpp
  src/objectives/observable_objective.cpp
  src/objectives/passing_objective.cpp
  src/objectives/pauli_objective.cpp
  src/objectives/place_noise.cpp
  src/objectives/product_objective.cpp
  src/objectives/spectral_objective.cpp
  src/objectives/target_objective.cpp
  src/output_purity.cpp
  src/properties.cpp
  src/solve.cpp
  src/study/archive.cpp
  src/study/archive_states.cpp
  src/study/archive_writer.cpp
  src/study/arguments.cpp
  src/study/block.cpp
  src/study/catalog.cpp
  src/study/kinds/arrays.cpp
  src/study/kinds/composed.cpp
  src/study/kinds/devices.cpp
  src/study/kinds/families.cpp
  src/study/kinds/observables.cpp
  src/study/kinds/purity_analyses.cpp
  src/study/kinds/shared_keys.cpp
  src/study/kinds/tomography.cpp
  src/study/kinds/toolkit_analyses.cpp
  src/study/plan.cpp
  src/study/runner.cpp
  src/study/schema.cpp
  src/study/study.cpp
  src/study/sweep.cpp
  src/study/table.cpp
  src/tomography/counts_input.cpp
  src/tomography/least_squares.cpp
  src/tomography/pauli_counts.cpp
  src/tomography/pauli_model.cpp
  src/tomography/projector_input.cpp
  src/tomography/tomography.cpp)

target_include_directories(qchan_analysis PRIVATE ${PROJECT_SOURCE_DIR}/channels)  # for "internal/..."
target_link_libraries(qchan_analysis PUBLIC qchan_channels)
set_target_properties(qchan_analysis PROPERTIES EXPORT_NAME qchan)
add_library(qchan::qchan ALIAS qchan_analysis)
