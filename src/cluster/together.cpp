#include "cluster/together.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <string>
#include <thread>

#include "backend/words.hpp"
#include "core/division.hpp"
#include "core/memory.hpp"
#include "smith/error.hpp"

namespace smith::detail {
namespace {

/// The text that each rank has.
std::vector<std::string> gather_texts(Ranks& ranks, std::string_view own) {
    Message message;
    message.put(own.data(), own.size());
    std::vector<std::string> texts;
    for (const Received& part : ranks.gather(message))
        texts.emplace_back(reinterpret_cast<const char*>(part.rest().data()), part.rest().size());
    return texts;
}

void require_alike(Ranks& ranks, const std::string& own, const std::string& what, const std::string& advice = "") {
    const std::vector<std::string> texts = gather_texts(ranks, own);
    for (std::size_t r = 1; r < texts.size(); ++r) {
        if (texts[r] == texts[0]) continue;
        std::string message = "rank 0 has the " + what;
        throw InputError(
            message.append(" " + texts[0] + ", but rank " + std::to_string(r) + " has " + texts[r]).append(advice));
    }
}

/// This one included.
std::size_t ranks_on_this_machine(Ranks& ranks) {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    return static_cast<std::size_t>(std::ranges::count(gather_texts(ranks, name.data()), std::string(name.data())));
}

Options shared_options(Ranks& ranks, const Options& options) {
    const Context context(options);
    require_alike(ranks, std::to_string(options.seed), "seed");
    require_alike(ranks, options.method == Method::bls ? "bls" : "auto", "method");
    require_alike(ranks, std::string(kernel_name(context)), "kernels", "; set SMITH_KERNEL to those that all can run");
    const std::size_t neighbours = ranks_on_this_machine(ranks);

    Options shared = options;
    shared.ranks = &ranks;
    if (options.threads == 0) {
        const auto share = static_cast<int>(std::thread::hardware_concurrency() / neighbours);
        shared.threads = std::clamp(share, 1, context.threads());
    }
    if (options.max_memory == 0) {
        const std::size_t memory = machine_memory();
        shared.max_memory = memory == address_space_limit() ? memory : memory / neighbours;
    }
    shared.max_memory = Division(0, &ranks).joined(shared.max_memory, std::ranges::min);
    ranks.has_checkpoint = ranks.from_first(options.checkpoint != nullptr);
    if (!ranks.is_first()) shared.checkpoint = nullptr;
    shared.should_stop = [&ranks, &options] {
        ranks.watch();
        return options.should_stop && options.should_stop();
    };
    return shared;
}

}  // namespace

void run_together(Transport& transport, const Options& options, const std::function<void(const Options&)>& body) {
    if (transport.count() == 1) return body(options);
    Ranks ranks(transport);
    ranks.run([&] {
        body(shared_options(ranks, options));
        const std::uint64_t bytes = Division(0, &ranks).joined(ranks.traffic().bytes_received, std::ranges::max);
        if (options.stats == nullptr) return;
        options.stats->steps.push_back(std::to_string(ranks.count()) + " ranks made " +
                                       std::to_string(ranks.traffic().transfers) +
                                       " transfers, and each received up to " + std::to_string(bytes) + " bytes");
    });
}

}  // namespace smith::detail
