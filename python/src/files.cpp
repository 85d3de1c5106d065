// Reading and writing.
#include "binding.hpp"
#include "io/write/matrix_text.hpp"
#include "lookalikes.hpp"

namespace smith::python {

void define_files(nb::module_& m) {
    m.def("read",
          [](const nb::tuple& file, const std::string& format, const nb::tuple& modulus, const nb::dict& keywords) {
              Source source(file);
              ReadOptions reading = source.reading();
              if (!format.empty()) reading.format = format_from_name(format);
              if (const Ring ring = ring_from(modulus); !ring.is_integers()) reading.modulus = ring.modulus();
              Stored a{Call(keywords).without_checkpoint().run([&](const Options& options) {
                  return source.is_path() ? read_matrix(source.path(), reading, options)
                                          : parse_matrix(source.bytes(), reading, options);
              })};
              return nb::make_tuple(std::move(a), source.notes());
          });
    m.def("looks_like_facets", [](const Stored& a) { return cli::looks_like_facets(a.matrix); });
    m.def("looks_like_edges", [](const Stored& a) { return cli::looks_like_edges(a.matrix); });
    m.def("decimal", [](nb::handle number) { return named_integer_from(number, "the number").to_string(); });
    m.def("group_text", [](std::size_t free_rank, nb::handle torsion) {
        return AbelianGroup{free_rank, integers_from(torsion)}.to_string();
    });
    m.def("write", [](const Stored& a, const std::string& format, const nb::dict& keywords) {
        return to_bytes(on_stored({&a}, keywords, [&](const Options& options) {
            return detail::matrix_text(a.matrix, format_from_name(format), options);
        }));
    });
}

}  // namespace smith::python
