// smithform._core: the C++ API on stored matrices, with results as lists and tuples. _core.pyi gives the types.
#include <string>
#include <vector>

#include "binding.hpp"
#include "run.hpp"
#include "smith/smith.h"

namespace smith::python {
namespace {

std::string string_from(nb::handle bytes) {
    const auto checked = nb::cast<nb::bytes>(bytes);
    return {checked.c_str(), checked.size()};
}

void translate(const std::exception_ptr& exception, void* /*payload*/) {
    try {
        std::rethrow_exception(exception);
    } catch (const InputError& error) {
        PyErr_SetString(PyExc_ValueError, printable(error.what()).c_str());
    } catch (const ResourceError& error) {
        PyErr_SetString(PyExc_MemoryError, printable(error.what()).c_str());
    }
}

int run_command(const nb::list& arguments) {
    std::vector<std::string> words;
    for (const nb::handle argument : arguments) words.push_back(string_from(argument));
    std::vector<char*> argv(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) argv[i] = words[i].data();
    return cli::run(static_cast<int>(words.size()), argv.data());
}

}  // namespace
}  // namespace smith::python

NB_MODULE(_core, m) {  // NOLINT(performance-unnecessary-value-param): nanobind's signature
    using namespace smith::python;
    nb::set_leak_warnings(false);  // a daemon thread may hold a matrix at exit
    nb::register_exception_translator(translate);
    m.attr("version") = smith_version();
    define_storage(m);
    define_files(m);
    define_compute(m);
    define_many(m);
    define_complexes(m);
    define_groups(m);
    define_elements(m);
    m.def("run_command", run_command);
}
