// From bytes to the filled places of an array: NumPy's of any dimension, or any matrix.
#include "io/binary/binary.hpp"
#include "io/binary/npy.hpp"
#include "io/objects/document.hpp"
#include "io/source/shared_file.hpp"
#include "smith/topology.hpp"

namespace smith {
namespace detail {
namespace {

void note_grey_values(Source& source) {
    source.note("grey", nullptr,
                "the array has values other than 0 and 1, and each is read as a cube; threshold a grey image first");
}

CubicalComplex cubes_of_array(std::string_view bytes, Source& source) {
    const NumpyArray array(bytes, source);
    CubicalComplex cubes{array.shape_of_numbers(0, SIZE_MAX), {}};
    if (cubes.shape.empty()) source.fail(nullptr, "the array is one number, and has no axis");
    source.require_memory(array.size(), 1 + array.header().width);
    if (!array.mark_nonzeros(cubes.is_filled)) note_grey_values(source);
    return cubes;
}

CubicalComplex cubes_of_matrix(const AnyMatrix& any, Source& source) {
    const MatrixView a(any);
    source.require_memory(a.rows(), a.cols());
    CubicalComplex cubes{{a.rows(), a.cols()}, std::vector<std::uint8_t>(a.rows() * a.cols())};
    const auto fill = [&](std::size_t place, const Integer& value) {
        cubes.is_filled[place] = value != 0 ? 1 : 0;
        if (value != 0 && value != 1) note_grey_values(source);
    };
    if (a.sparse() != nullptr) {
        for (const auto& [row, col, value] : a.sparse()->entries()) fill(row * a.cols() + col, value);
    } else {
        for (std::size_t i = 0; i < cubes.is_filled.size(); ++i) fill(i, a.dense()->entries()[i]);
    }
    return cubes;
}

CubicalComplex cubes_of_bytes(std::string_view bytes, const ReadOptions& reading, Source& source) {
    const Bytes unpacked = is_gzip(bytes) ? gunzip(bytes, source) : Bytes();
    source.open(is_gzip(bytes) ? unpacked.view() : bytes);
    if (is_zip(source.text)) {
        ZipArchive archive(source);
        if (is_npz(archive) && !is_sparse_npz(archive))
            return cubes_of_array(picked_npy(archive, source).view(), source);
    }
    if (reading.format ? reading.format == Format::npy : is_npy(source.text))
        return cubes_of_array(source.text, source);
    return cubes_of_matrix(read_as_matrix(source.text, reading, source), source);
}

}  // namespace
}  // namespace detail

CubicalComplex read_cubes(const std::string& path, const ReadOptions& reading, const Options& options) {
    detail::Document document(path, detail::Subject::matrix, reading, options);
    const detail::Bytes bytes = detail::load_shared_file(path, document.source);
    CubicalComplex cubes = detail::cubes_of_bytes(bytes.view(), reading, document.source);
    document.finish();
    return cubes;
}

CubicalComplex parse_cubes(std::string_view bytes, const ReadOptions& reading, const Options& options) {
    detail::Document document("", detail::Subject::matrix, reading, options);
    CubicalComplex cubes = detail::cubes_of_bytes(bytes, reading, document.source);
    document.finish();
    return cubes;
}

}  // namespace smith
