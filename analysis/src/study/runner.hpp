#pragma once

#include "study/block.hpp"
#include "study/plan.hpp"

namespace qchan {

/// Solves every row of an analysis on OpenMP's threads, and hands the blocks to `store` in order.
/// A row that throws gets the status `failed`, and its cause goes to the catalog's warnings.
void solve_rows(const Catalog& catalog, const AnalysisPlan& plan, const Resources& resources,
                const std::function<void(Block&)>& store);

}  // namespace qchan
