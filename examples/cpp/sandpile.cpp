// The sandpile group of the complete graph on five vertices.
#include <iostream>
#include <smith/smith.hpp>

int main() {
    const smith::Matrix laplacian{{4, -1, -1, -1}, {-1, 4, -1, -1}, {-1, -1, 4, -1}, {-1, -1, -1, 4}};
    std::cout << smith::cokernel(laplacian).to_string() << '\n';  // (Z/5)^3

    const smith::Transform t = smith::transform(laplacian, {.U = true, .V = true}, {.threads = 1});
    std::cout << *t.U * laplacian * *t.V;  // diag(1, 5, 5, 5)

    try {
        smith::determinant(smith::Matrix(2, 3));
    } catch (const smith::InputError& error) {
        std::cout << error.what() << '\n';  // a 2 x 3 matrix has no determinant
    }
}
