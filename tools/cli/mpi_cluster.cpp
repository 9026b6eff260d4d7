#include "cli/mpi_cluster.hpp"

#include <mpi.h>

#include <stdexcept>

namespace qchan::cli {
namespace {

// MPI counts bytes in an int, so a long message goes in parts. The tag says whether another follows.
constexpr std::size_t part_bytes = std::size_t{1} << 30U;
constexpr int last_part = 0;
constexpr int more_parts = 1;

std::size_t ask(int (*question)(MPI_Comm, int*), MPI_Comm group) {
    int answer = 0;
    question(group, &answer);
    return answer;
}

/// A failed call of MPI ends all ranks. The journal has what they had finished.
class MpiCluster final : public Cluster {
public:
    MpiCluster() {
        int support = 0;
        MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &support);
        if (support < MPI_THREAD_SERIALIZED) {
            MPI_Finalize();
            throw std::runtime_error("this MPI library cannot be called from several threads");
        }
        rank_ = ask(MPI_Comm_rank, MPI_COMM_WORLD);
        size_ = ask(MPI_Comm_size, MPI_COMM_WORLD);
        MPI_Comm machine = MPI_COMM_NULL;
        MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
        neighbours_ = ask(MPI_Comm_size, machine);
        MPI_Comm_free(&machine);
    }

    ~MpiCluster() override { MPI_Finalize(); }
    MpiCluster(const MpiCluster&) = delete;
    MpiCluster& operator=(const MpiCluster&) = delete;

    [[nodiscard]] std::size_t rank() const override { return rank_; }
    [[nodiscard]] std::size_t size() const override { return size_; }
    [[nodiscard]] std::size_t ranks_on_this_machine() const override { return neighbours_; }

    void send(std::size_t receiver, std::string_view bytes) override {
        do {
            const std::string_view part = bytes.substr(0, part_bytes);
            bytes.remove_prefix(part.size());
            MPI_Send(part.data(), static_cast<int>(part.size()), MPI_BYTE, static_cast<int>(receiver),
                     bytes.empty() ? last_part : more_parts, MPI_COMM_WORLD);
        } while (!bytes.empty());
    }

    std::optional<Message> receive() override {
        MPI_Status status{};
        int has_come = 0;
        // Open MPI looks at its queue first and at the network after, so only a second call sees what is new.
        for (int attempt = 0; attempt < 2 && has_come == 0; ++attempt) {
            MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, MPI_COMM_WORLD, &has_come, &status);
        }
        if (has_come == 0) {
            return std::nullopt;
        }
        const int sender = status.MPI_SOURCE;
        std::string bytes;
        do {
            int count = 0;
            MPI_Probe(sender, MPI_ANY_TAG, MPI_COMM_WORLD, &status);
            MPI_Get_count(&status, MPI_BYTE, &count);
            bytes.resize(bytes.size() + count);
            MPI_Recv(&bytes[bytes.size() - count], count, MPI_BYTE, sender, status.MPI_TAG, MPI_COMM_WORLD,
                     &status);
        } while (status.MPI_TAG == more_parts);
        return Message{static_cast<std::size_t>(sender), std::move(bytes)};
    }

private:
    std::size_t rank_ = 0;
    std::size_t size_ = 1;
    std::size_t neighbours_ = 1;
};

}  // namespace

std::unique_ptr<Cluster> join_mpi() { return std::make_unique<MpiCluster>(); }

}  // namespace qchan::cli
