#include "cluster/together.hpp"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <string>

#include "backend/words.hpp"
#include "runtime/ranks/division.hpp"
#include "smith/error.hpp"
#include "system/memory.hpp"
#include "system/processors.hpp"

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

/// The claims of the ranks on this machine, this one included.
std::vector<ProcessorClaim> claims_on_this_machine(Ranks& ranks, const ProcessorClaim& own) {
    std::array<char, 256> name{};
    gethostname(name.data(), name.size() - 1);
    const std::vector<std::string> machines = gather_texts(ranks, name.data());
    std::string numbers = std::to_string(own.quota);
    for (const int processor : own.processors) numbers += " " + std::to_string(processor);
    const std::vector<std::string> texts = gather_texts(ranks, numbers);
    std::vector<ProcessorClaim> claims;
    for (std::size_t r = 0; r < texts.size(); ++r) {
        if (machines[r] != name.data()) continue;
        std::istringstream text(texts[r]);
        text >> claims.emplace_back().quota;
        for (int processor = 0; text >> processor;) claims.back().processors.push_back(processor);
    }
    return claims;
}

Options shared_options(Ranks& ranks, const Options& options) {
    const Context context(options);
    require_alike(ranks, std::to_string(options.seed), "seed");
    require_alike(ranks, options.method == Method::bls ? "bls" : "auto", "method");
    require_alike(ranks, std::string(kernel_name(context)), "kernels", "; set SMITH_KERNEL to those that all can run");
    const ProcessorClaim claim = own_processor_claim();
    const std::vector<ProcessorClaim> neighbours = claims_on_this_machine(ranks, claim);

    Options shared = options;
    shared.ranks = &ranks;
    if (options.threads == 0) shared.threads = std::min(fair_share(claim, neighbours), context.threads());
    if (options.max_memory == 0) {
        const std::size_t memory = machine_memory();
        shared.max_memory = memory == address_space_limit() ? memory : memory / neighbours.size();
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
