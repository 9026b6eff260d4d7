"""What idling on a device does to a spin chain, and what its purity alone would have told."""

from pathlib import Path

import qchan

calibration = Path(__file__).with_name("manila.json")
chain = qchan.ising(4)

print("idle    least energy   output purity   bound from that purity")
for idle in ("1 us", "10 us", "30 us"):
    noise = qchan.device(calibration, [0, 1, 2, 3], idle=idle)
    channel = qchan.sequence(qchan.power(qchan.depolarizing(0.1), 4), noise)
    energy = qchan.ground_energy(chain, channel).energy

    # No output is purer than this, so the energy at this purity is a bound that needs no model.
    purity = qchan.properties(channel).output_purity_upper
    print(f"{idle:7} {energy:12.4f} {purity:15.4f} {qchan.ground_energy(chain, purity=purity).energy:24.4f}")

for pair, gate in qchan.device(calibration, "each", gate="cx").items():
    print(f"cx on {pair}: diamond distance {qchan.diamond_distance(gate, qchan.identity(4)).value:.4f}")
