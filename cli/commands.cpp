#include "commands.hpp"

#include "polynomials.hpp"

namespace smith::cli {

const std::vector<Command>& commands() {
    static const std::vector<Command> all = [] {
        std::vector<Command> list{form_command(),     massager_command(), transform_command(),  verify_command(),
                                  hermite_command(),  cokernel_command(), kernel_command(),     saturate_command(),
                                  det_command(),      rank_command(),     unimodular_command(), solve_command(),
                                  generate_command(), homology_command(), frobenius_command()};
        for (Command& command : group_commands()) list.push_back(std::move(command));
        return with_polynomial_rings(std::move(list));
    }();
    return all;
}

}  // namespace smith::cli
