// analysis CALIBRATION.json: what idling on a device does to the ground energy of a spin chain.

#include <iostream>
#include <qchan/qchan.hpp>

int main(int argc, char** argv) {
    try {
        const qchan::Device device = qchan::read_device(argc > 1 ? argv[1] : "examples/manila.json");
        const qchan::Channel noise = qchan::idle_noise(device, {0, 1, 2, 3}, 2e-6);

        // A problem finds the spectrum once, for any number of purities.
        const qchan::EnergyProblem problem(qchan::ising(4), {.channel = noise});
        for (const double purity : {1.0, 0.9, 0.5}) {
            std::cout << "least energy at purity " << purity << ": "
                      << problem.solve({.purity = purity}).value << '\n';
        }
        std::cout << "diamond distance from no noise: "
                  << qchan::diamond_distance(noise, qchan::identity(16)).value << '\n';
    } catch (const qchan::Error& error) {
        std::cerr << error.what() << '\n';
        return 2;
    }
}
