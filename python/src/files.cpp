// Reading and writing.
#include <sstream>

#include "binding.hpp"

namespace smith::python {

void define_files(nb::module_& m) {
    m.def("read", [](const nb::bytes& source, bool is_path, const std::string& format, const std::string& pick,
                     const nb::dict& keywords) {
        std::vector<std::string> notes;
        ReadOptions reading;
        if (!format.empty()) reading.format = format_from_name(format);
        if (!pick.empty()) reading.pick = pick;
        reading.on_note = [&](const std::string& note) { notes.push_back(printable(note)); };
        const std::string_view bytes(source.c_str(), source.size());
        Stored a{Call(keywords).run([&](const Options& options) {
            return is_path ? read_matrix(std::string(bytes), reading, options) : parse_matrix(bytes, reading, options);
        })};
        nb::list texts;
        for (const std::string& note : notes) texts.append(note);
        return nb::make_tuple(std::move(a), texts);
    });
    m.def("write", [](const Stored& a, const std::string& format, const nb::dict& keywords) {
        const std::string text = on_dense(a, keywords, [&](auto& x, auto& options) {
            std::ostringstream out;
            write_matrix(out, x, format_from_name(format), options);
            return std::move(out).str();
        });
        return to_bytes(text);
    });
}

}  // namespace smith::python
