#include "study/runner.hpp"

#include <atomic>

#include "internal/threads.hpp"

namespace qchan {
namespace {

constexpr std::size_t block_rows = std::size_t{1} << 15;
constexpr double block_state_bytes = 256e6;

/// Fewer rows of one job than this are solved in turn, each with all threads.
constexpr std::size_t rows_worth_threads = 256;

/// A job this small makes no use of threads, so even a few such run side by side.
constexpr double small_job_bytes = 4e6;

class BranchRunner {
public:
    BranchRunner(const Catalog& catalog, const AnalysisPlan& plan, const Branch& branch,
                 std::size_t first_row, Resources resources)
        : catalog_(catalog),
          plan_(plan),
          branch_(branch),
          first_row_(first_row),
          resources_(std::move(resources)) {
        resources_.solves = branch.rows_per_group;
    }

    void run(const std::function<void(Block&)>& store) {
        const double fitting_states =
            std::min(block_state_bytes, resources_.memory / 4) / std::max(branch_.memory, 1.0);
        const std::size_t capacity =
            plan_.saves_states ? static_cast<std::size_t>(std::clamp<double>(fitting_states, 1, block_rows))
                               : block_rows;
        if (branch_.groups == 1 || branch_.rows_per_group > capacity) {
            for (std::size_t group = 0; group < branch_.groups; ++group) {
                run_one_group(group, capacity, store);
            }
            return;
        }
        const std::size_t groups_per_block = capacity / branch_.rows_per_group;
        for (std::size_t group = 0; group < branch_.groups; group += groups_per_block) {
            run_whole_groups(group, std::min(groups_per_block, branch_.groups - group), store);
        }
    }

private:
    /// Each worker makes its own jobs.
    void run_whole_groups(std::size_t first_group, std::size_t groups,
                          const std::function<void(Block&)>& store) {
        const int threads = available_threads();
        const bool share_out =
            branch_.memory <= small_job_bytes || groups >= static_cast<std::size_t>(threads);
        const double fitting = resources_.memory / std::max(branch_.memory, 1.0);
        const int workers = share_out && fitting >= threads ? threads : 1;
        Resources share = resources_;
        share.memory /= workers;

        const std::size_t size = branch_.rows_per_group;
        Block block(plan_.columns, first_row_ + first_group * size, groups * size);
        for_each_stretch(groups, workers, [&](std::size_t first, std::size_t last) {
            report();
            Point point(catalog_, nullptr, share);
            for (std::size_t group = first; group < last; ++group) {
                branch_.move_to_group(point, first_group + group);
                const Job job = make_job(point);
                solve(job, point, block, group * size, {0, size});
            }
            done_ += (last - first) * size;
        });
        store(block);
    }

    /// The workers share one job.
    void run_one_group(std::size_t group, std::size_t capacity, const std::function<void(Block&)>& store) {
        Point start(catalog_, nullptr, resources_);
        branch_.move_to_group(start, group);
        const Job job = make_job(start);
        const std::size_t size = branch_.rows_per_group;
        for (std::size_t offset = 0; offset < size; offset += capacity) {
            Block block(plan_.columns, first_row_ + group * size + offset, std::min(capacity, size - offset));
            const auto solve_stretch = [&](std::size_t first, std::size_t last) {
                report();
                Point point = start;
                solve(job, point, block, first, {offset + first, offset + last});
                done_ += last - first;
            };
            // The first row finds the spectrum, which should have all threads to itself.
            solve_stretch(0, 1);
            const int workers = block.rows() >= rows_worth_threads ? available_threads() : 1;
            for_each_stretch(block.rows() - 1, workers, [&](std::size_t first, std::size_t last) {
                solve_stretch(first + 1, last + 1);
            });
            store(block);
        }
    }

    void report() const { resources_.report({plan_.entry->name, first_row_ + done_, plan_.rows}); }

    /// A job that cannot be made fails each of its rows.
    Job make_job(Point& point) const {
        try {
            return point.job(*plan_.entry);
        } catch (const std::exception&) {
            return {
                .solve = [cause = std::current_exception()](auto&&...) { std::rethrow_exception(cause); }};
        }
    }

    void solve(const Job& job, Point& point, Block& block, std::size_t index,
               std::pair<std::size_t, std::size_t> rows_of_group) const {
        for (std::size_t row_of_group = rows_of_group.first; row_of_group < rows_of_group.second;
             ++row_of_group) {
            branch_.move_to_row(point, row_of_group);
            Row row(block, index);
            label(row, point);
            try {
                job.solve(Arguments(point, *plan_.entry), row);
            } catch (const Cancelled&) {
                throw;
            } catch (const std::exception& error) {
                row.set_status(Status::failed, "");
                catalog_.warnings.add(
                    *plan_.entry, fmt::format("row {} failed: {}", block.first_row() + index, error.what()));
            }
            ++index;
        }
    }

    void label(Row& row, const Point& point) const {
        const auto write = [&](const Branch::Dial& dial) {
            const Axis& axis = catalog_.axes[dial.axis];
            if (axis.is_text()) {
                row.set_text(dial.column, axis.setting->labels[point.position(dial.axis)]);
            } else {
                row.set_number(dial.column, axis.setting->numbers[point.position(dial.axis)]);
            }
        };
        for (const auto& name : branch_.names) {
            write(name.first);
        }
        std::ranges::for_each(branch_.group_dials, write);
        std::ranges::for_each(branch_.row_dials, write);
    }

    const Catalog& catalog_;
    const AnalysisPlan& plan_;
    const Branch& branch_;
    std::size_t first_row_;
    Resources resources_;
    std::atomic<std::size_t> done_ = 0;
};

}  // namespace

void solve_rows(const Catalog& catalog, const AnalysisPlan& plan, const Resources& resources,
                const std::function<void(Block&)>& store) {
    std::size_t first_row = 0;
    for (const Branch& branch : plan.branches) {
        BranchRunner(catalog, plan, branch, first_row, resources).run(store);
        first_row += branch.rows();
    }
}

}  // namespace qchan
