// Calls that make a matrix, as Matrix(ZZ, 2, 2, [...]): their names, rings, sizes and options.
#include <algorithm>

#include "io/brackets/meaning.hpp"
#include "io/matrix/residues.hpp"
#include "io/matrix/rows.hpp"
#include "io/source/text.hpp"

namespace smith::detail {
namespace {

/// What Octave's mat2str puts around a matrix to keep its class.
bool is_cast(std::string_view name) { return is_one_of(name, {"int8", "int16", "int32", "int64", "double"}); }

bool is_constructor(std::string_view name) {
    return is_julia_type(name) || is_cast(name) ||
           is_one_of(name, {"Matrix",
                            "matrix",
                            "Mat",
                            "mat",
                            "SparseMatrix",
                            "MatrixForm",
                            "ImmutableMatrix",
                            "ImmutableDenseMatrix",
                            "MutableDenseMatrix",
                            "MatrixAlgebra",
                            "MatrixRing",
                            "RMatrixSpace",
                            "KMatrixSpace",
                            "mutableMatrix",
                            "array",
                            "vector",
                            "Vector",
                            "fmpz_mat",
                            "ZZ",
                            "QQ"});
}

/// Fails on a ring of residues that does not suit the question.
bool is_ring(const Syntax& node, const Source& source) {
    if (node.kind == Syntax::call && names_residue_ring(node.text) && node.items.size() == 1 &&
        node.items[0].kind == Syntax::number) {
        require_residue_ring(node.text, node.items[0].numbers[0], source);
        return true;
    }
    return (node.kind == Syntax::name || (node.kind == Syntax::call && node.items.empty())) &&
           is_one_of(node.text, {"ZZ", "QQ", "Z", "Integers", "IntegerRing", "Rationals", "RationalField"});
}

bool concerns_storage_alone(std::string_view option, const Syntax& value, const Source& source) {
    if (is_one_of(option, {"sparse", "immutable", "copy", "order", "readonly", "attributes", "implementation"}))
        return true;
    if (is_one_of(option, {"dtype", "datatype"})) return !contains(lowercase(value.text), "bool");
    if (is_one_of(option, {"ring", "base_ring"})) return is_ring(value, source);
    if (option == "fill") return value.kind == Syntax::number && value.numbers[0] == 0;
    return is_one_of(option, {"shape", "storage"}) &&
           (is_one_of(value.text, {"rectangular", "sparse", "anything"}) || (value.is_flat() && value.numbers.empty()));
}

void heed_setting(Syntax& setting, Constructor& constructor, Source& source) {
    Syntax& value = setting.items.front();
    const std::string_view option = setting.text;
    constructor.has_settings = true;
    if (concerns_storage_alone(option, value, source)) return;
    if (constructor.name == "array" && option == "shape" && value.is_flat() && value.numbers.size() == 2) {
        constructor.size = {source.dimension(value.numbers[0], value.at()),
                            source.dimension(value.numbers[1], value.at())};
        return;
    }
    // A switch or a number is there to change something. A bare name may be a label.
    const bool matters =
        value.kind != Syntax::name || is_one_of(lowercase(value.text), {"true", "t"}) ||
        is_one_of(option, {"shape", "storage", "scan", "fill", "nrows", "ncols", "entries", "dtype", "ring",
                           "base_ring", "domain", "field", "mod", "modulus", "characteristic"});
    if (matters)
        source.fail(setting.at(), "the option " + excerpt(option) + " may change the entries and is not supported");
    source.note("option", setting.at(), "ignored the unknown option " + excerpt(option));
}

/// GAP's NewMatrix(representation, ring, columns, rows).
AnyMatrix from_new_matrix(Syntax& call, Source& source) {
    std::vector<Syntax>& arguments = call.items;
    if (arguments.size() != 4 || arguments[0].kind != Syntax::name || arguments[2].kind != Syntax::number ||
        arguments[3].kind != Syntax::list) {
        source.fail(call.at(), "NewMatrix takes a representation, a ring, the number of columns and the entries");
    }
    if (!is_ring(arguments[1], source))
        source.fail(arguments[1].at(), "the ring " + excerpt(arguments[1].text) + " is not the integers");
    Syntax& entries = arguments[3];
    const std::size_t cols = source.dimension(arguments[2].numbers[0], call.at());
    const std::size_t rows = entries.is_flat() && cols != 0 ? entries.numbers.size() / cols : entries.items.size();
    return matrix_of(entries, {call.text, arguments[1].text, false, {rows, cols}}, source);
}

/// Maxima's matrix([1, 2], [3, 4]).
bool has_rows_as_arguments(const Syntax& call) {
    return call.text == "matrix" && call.items.size() > 1 &&
           std::all_of(call.items.begin(), call.items.end(), [](const Syntax& item) { return item.text == "["; });
}

/// Julia's BigInt[...] as the entries of another constructor.
bool is_typed_list(const Syntax& node) {
    return node.kind == Syntax::call && is_julia_type(node.text) && node.items.size() == 1 && node.items[0].text == "[";
}

}  // namespace

bool is_julia_type(std::string_view name) {
    return is_one_of(name, {"BigInt", "Int", "Int8", "Int16", "Int32", "Int64", "Int128", "Integer", "Bool", "Rational",
                            "Float64", "Real", "Any", "ZZRingElem", "QQFieldElem", "fmpz", "fmpq"});
}

bool counts_rows(const Constructor& constructor, Source& source) {
    if (source.format == Format::sage || source.format == Format::magma) return source.format == Format::sage;
    if (constructor.name != "Matrix" || constructor.has_settings)
        return constructor.name == "matrix" || constructor.has_settings;
    const char* at = constructor.name.data();
    const std::string_view before = trimmed({source.text.data(), at});
    if (before.ends_with(":=")) return false;
    // Magma never assigns with "=".
    if (contains(before, "sage:") || before.ends_with('=')) return true;
    const std::string readings =
        "is that of the rows in Sage but of the columns in Magma; --format sage or --format magma decides";
    // Sage prints and its users write ZZ and QQ, never these longer names.
    if (is_one_of(constructor.ring, {"", "ZZ", "QQ"})) source.fail(at, "the one count " + readings);
    source.note("count", at, "read the count as Magma does: it " + readings);
    return false;
}

AnyMatrix from_call(Syntax& call, Source& source) {
    if (call.text == "SparseArray") return from_sparse_array(call, source);
    if (call.text == "NewMatrix") return from_new_matrix(call, source);
    const std::string_view name = call.text.substr(call.text.rfind('.') + 1);
    if (!is_constructor(name)) source.fail(call.at(), excerpt(call.text) + " is not a known way to write a matrix");
    Constructor constructor{name, "", false, {}};
    if (has_rows_as_arguments(call)) return from_rows_of(call.items, constructor, source);
    Syntax* entries = nullptr;
    for (Syntax& argument : call.items) {
        if (argument.kind == Syntax::setting) {
            heed_setting(argument, constructor, source);
        } else if (is_ring(argument, source)) {
            constructor.ring = argument.text;
        } else if (argument.kind == Syntax::number && call.items.size() == 1 && name == "Mat") {
            return Matrix{{argument.numbers[0]}};
        } else if (argument.kind == Syntax::number && constructor.size.size() < 2 && entries == nullptr) {
            constructor.size.push_back(source.dimension(argument.numbers[0], call.at()));
        } else if (entries == nullptr && is_typed_list(argument) && !constructor.size.empty() &&
                   !argument.is_transposed) {
            entries = &argument.items.front();
        } else if (entries == nullptr &&
                   (argument.kind == Syntax::list || is_typed_list(argument) || call.items.size() == 1)) {
            entries = &argument;
        } else {
            source.fail(argument.at(),
                        "an argument of " + excerpt(name) + " is not the integers, a size or the entries");
        }
    }
    if (entries != nullptr) return matrix_of(*entries, constructor, source);
    if (!contains(lowercase(name), "mat")) source.fail(call.at(), excerpt(name) + " is given no entries");
    if (constructor.size.empty()) note_shapeless(call.at(), source);
    return SparseMatrix(constructor.rows().value_or(0), constructor.cols().value_or(0), {});
}

}  // namespace smith::detail
