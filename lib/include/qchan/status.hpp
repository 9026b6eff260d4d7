#pragma once

#include <string_view>

namespace qchan {

enum class Status {
    ok,
    infeasible,   ///< The purity is below 1/n, so no state has it.
    unreachable,  ///< No purity attains the value asked for.
    bounded,      ///< The bounds stayed apart; the value is the one attained.
    failed,
};

constexpr std::string_view to_string(Status status) {
    switch (status) {
        case Status::ok:
            return "ok";
        case Status::infeasible:
            return "infeasible";
        case Status::unreachable:
            return "unreachable";
        case Status::bounded:
            return "bounded";
        case Status::failed:
            break;
    }
    return "failed";
}

}  // namespace qchan
