// Reading and writing.
#include "binding.hpp"

namespace smith::python {

void define_files(nb::module_& m) {
    m.def("read", [](const nb::bytes& bytes, bool is_path, const std::string& format, const std::string& pick,
                     const nb::dict& keywords) {
        Source source(bytes, is_path);
        ReadOptions reading = source.reading();
        if (!format.empty()) reading.format = format_from_name(format);
        if (!pick.empty()) reading.pick = pick;
        Stored a{Call(keywords).without_checkpoint().run([&](const Options& options) {
            return is_path ? read_matrix(source.path(), reading, options)
                           : parse_matrix(source.bytes(), reading, options);
        })};
        return nb::make_tuple(std::move(a), source.notes());
    });
    m.def("write", [](const Stored& a, const std::string& format, const nb::dict& keywords) {
        return to_bytes(on_stored({&a}, keywords, [&](const Options& options) {
            return detail::any_text(a.matrix, format_from_name(format), options);
        }));
    });
}

}  // namespace smith::python
