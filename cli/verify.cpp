#include "commands.hpp"
#include "results.hpp"

namespace smith::cli {
namespace {

/// The result in one format that a folder holds.
class StoredResult {
public:
    StoredResult(Session& session, Format format) : session_(session), format_(format) {}

    [[nodiscard]] bool has(const std::string& name) const {
        std::error_code ignored;
        return fs::exists(path(name), ignored);
    }

    [[nodiscard]] Verdict check(const AnyMatrix& input, const Ring& ring) const {
        const Options& options = session_.options();
        const Matrix column = read("S", 0, 1);
        if (column.cols() != 1) return {"S is not one column"};
        std::vector<Integer> S(column.entries().begin(), column.entries().end());
        if (has("M") || has("T")) {
            if (!ring.is_integers()) throw InputError("--modulus is for a transform, and this is a massager");
            const std::size_t n = MatrixView(input).rows();
            const Massager massager{std::move(S), read("M", n, 0), read("U", 0, n), read("T", 0, 0)};
            return verify(input, massager, options);
        }
        AnyTransform claim;
        claim.S = std::move(S);
        const bool may_be_sparse = format_ == Format::mtx || format_ == Format::sms;
        for (const auto& [name, wanted, matrix] : detail::named_multipliers) {
            if (!has(name)) continue;
            claim.*matrix = may_be_sparse ? read_matrix(path(name), {format_, {}}, options) : read(name, 0, 0);
        }
        return verify(input, std::move(claim), ring, options);
    }

private:
    [[nodiscard]] fs::path path(const std::string& name) const {
        return fs::path(session_.value("DIR")) / result_file_name(name, format_);
    }

    /// Some formats cannot record the shape of a matrix with no entries, so it is given.
    [[nodiscard]] Matrix read(const std::string& name, std::size_t empty_rows, std::size_t empty_cols) const {
        if (format_ == Format::csv && has(name) && fs::is_empty(path(name))) return {empty_rows, empty_cols};
        Matrix a = session_.dense(read_matrix(path(name), {format_, {}}, session_.options()));
        return a.entries().empty() && format_ != Format::plain ? Matrix(empty_rows, empty_cols) : std::move(a);
    }

    Session& session_;
    Format format_;
};

Status run_verify(Session& session) {
    const Ring ring = session.ring();
    const std::vector<Format> formats = stored_formats(session);
    const AnyMatrix a = session.read(session.value("FILE"));
    Verdict verdict;
    for (const Format format : formats) {
        if (verdict.passed()) verdict = StoredResult(session, format).check(a, ring);
    }
    return print_verdict(session, verdict);
}

}  // namespace

std::vector<Format> stored_formats(const Session& session) {
    std::vector<Format> formats;
    for (const std::string_view name : format_names()) {
        const Format format = format_from_name(name);
        std::error_code ignored;
        if (is_writable(format) && fs::exists(fs::path(session.value("DIR")) / result_file_name("S", format), ignored))
            formats.push_back(format);
    }
    if (formats.empty()) throw InputError(session.value("DIR") + " holds no result: there is no S.txt");
    return formats;
}

Status print_verdict(Session& session, const Verdict& verdict) {
    if (JsonObject* object = session.json()) {
        object->boolean("verified", verdict.passed());
        if (!verdict.passed()) object->string("failure", verdict.failure);
    } else {
        session.out() << (verdict.passed() ? "verified" : "failed: " + verdict.failure) << '\n';
    }
    return verdict.passed() ? Status::done : Status::no;
}

Command verify_command() {
    return {"verify",
            "Check what massager or transform wrote",
            {parameter::file, {Parameter::operand, "DIR", "The folder of the result"}, parameter::modulus},
            run_verify};
}

}  // namespace smith::cli
