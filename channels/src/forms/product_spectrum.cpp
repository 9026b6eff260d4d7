#include "forms/product_spectrum.hpp"

#include <algorithm>

#include "forms/form.hpp"
#include "internal/fail.hpp"
#include "qchan/limits.hpp"

namespace qchan {
namespace {

/// The order of factors does not matter to the spectrum, so equal ones are gathered from anywhere.
std::vector<Factor> gather_equal(std::span<const Factor> factors) {
    std::vector<Factor> gathered;
    for (const Factor& factor : factors) {
        const auto found = std::ranges::find(gathered, &Form::of(factor.channel),
                                             [](const Factor& other) { return &Form::of(other.channel); });
        if (found == gathered.end()) {
            gathered.push_back(factor);
        } else {
            found->copies += factor.copies;
        }
    }
    return gathered;
}

std::vector<Level> nonzero_levels(const Channel& channel) {
    std::vector<Level> levels;
    std::ranges::copy_if(channel.choi_spectrum().spectrum.levels(), std::back_inserter(levels),
                         [](const Level& level) { return level.value != 0; });
    return levels;
}

/// Appends `so_far` times each way to share `copies` among the levels, counted by its multinomial.
void append_powers(std::span<const Level> levels, std::size_t copies, Level so_far,
                   std::vector<Level>& products) {
    for (; copies > 0 && levels.size() > 1; levels = levels.subspan(1)) {
        Level chosen = so_far;
        for (std::size_t taken = 1; taken <= copies; ++taken) {
            chosen.value *= levels.front().value;
            chosen.multiplicity *= levels.front().multiplicity * static_cast<Wide>(copies - taken + 1);
            chosen.multiplicity /= static_cast<Wide>(taken);
            append_powers(levels.subspan(1), copies - taken, chosen, products);
        }
    }
    if (copies > 0) {
        const auto exponent = static_cast<Wide>(copies);
        so_far.value *= copies == 1 ? levels.front().value : std::pow(levels.front().value, exponent);
        so_far.multiplicity *=
            copies == 1 ? levels.front().multiplicity : std::pow(levels.front().multiplicity, exponent);
    }
    products.push_back(so_far);
}

}  // namespace

void require_listable_levels(std::span<const Factor> factors) {
    constexpr std::size_t quick_to_diagonalise = 64;
    Wide count = 1;
    for (const auto& [channel, copies] : gather_equal(factors)) {
        std::size_t levels = channel.choi_spectrum_dimension();
        levels = levels <= quick_to_diagonalise ? nonzero_levels(channel).size() : levels;
        for (std::size_t i = 1; i < levels; ++i) {  // copies + levels − 1 choose levels − 1
            count *= static_cast<Wide>(copies + i) / static_cast<Wide>(i);
        }
    }
    if (count > limits::product_levels + 0.5) {
        fail("the product's Choi spectrum has up to {:.3g} distinct levels, over the limit of {}", count,
             limits::product_levels);
    }
}

Spectrum product_spectrum(std::span<const Factor> factors) {
    std::vector<Level> products{{1, 1}};
    Wide count = 1;
    Wide log_nonzero_share = 0;
    for (const auto& [channel, copies] : gather_equal(factors)) {
        const std::vector<Level> levels = nonzero_levels(channel);
        const Wide size = channel.choi_spectrum().spectrum.count();
        Wide rank = 0;
        for (const Level& level : levels) {
            rank += level.multiplicity;
        }
        count *= std::pow(size, static_cast<Wide>(copies));
        log_nonzero_share += static_cast<Wide>(copies) * std::log(rank / size);
        std::vector<Level> longer;
        for (std::size_t i = 0; i < products.size() && !levels.empty(); ++i) {
            append_powers(levels, copies, products[i], longer);
        }
        products = std::move(longer);
    }
    if (log_nonzero_share < 0) {
        products.push_back({0, std::round(-std::expm1(log_nonzero_share) * count)});
    }
    return Spectrum(std::move(products));
}

}  // namespace qchan
