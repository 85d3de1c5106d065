// Loading OpenBLAS takes about half of a short run, so the command does that when it first calls it. These definitions
// take the place of the library's in the link.
#ifdef SMITH_BLAS_SONAME
#include <cblas.h>
#include <dlfcn.h>

#include <string>

#include "smith/error.hpp"

namespace {

template <class Function>
Function* from_blas(const char* name) {
    static void* const library = dlopen(SMITH_BLAS_SONAME, RTLD_LAZY | RTLD_GLOBAL);
    void* function = library == nullptr ? nullptr : dlsym(library, name);
    if (function == nullptr)
        throw smith::ResourceError(std::string("cannot load ") + name + " from " SMITH_BLAS_SONAME);
    return reinterpret_cast<Function*>(function);
}

}  // namespace

// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): those are OpenBLAS's
char* openblas_get_config() { return from_blas<decltype(openblas_get_config)>("openblas_get_config")(); }

int openblas_get_parallel() {
    static const int kind = from_blas<decltype(openblas_get_parallel)>("openblas_get_parallel")();
    return kind;
}

int openblas_get_num_threads() {
    static auto* const function = from_blas<decltype(openblas_get_num_threads)>("openblas_get_num_threads");
    return function();
}

void openblas_set_num_threads(int count) {
    static auto* const function = from_blas<decltype(openblas_set_num_threads)>("openblas_set_num_threads");
    function(count);
}

void cblas_dgemm(CBLAS_ORDER order, CBLAS_TRANSPOSE of_a, CBLAS_TRANSPOSE of_b, blasint rows, blasint cols,
                 blasint depth, double alpha, const double* a, blasint a_stride, const double* b, blasint b_stride,
                 double beta, double* c, blasint c_stride) {
    static auto* const function = from_blas<decltype(cblas_dgemm)>("cblas_dgemm");
    function(order, of_a, of_b, rows, cols, depth, alpha, a, a_stride, b, b_stride, beta, c, c_stride);
}
// NOLINTEND(readability-inconsistent-declaration-parameter-name)
#endif
