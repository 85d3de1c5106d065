// smith_compute and its results.
#include <memory>

#include "capi/handles.hpp"
#include "operations/request.hpp"

namespace smith::detail {
namespace {

smith_result::Part part_for_c(Reply::Part part) {
    const auto column = [&](smith_kind kind, std::vector<Integer> items) {
        const std::size_t count = items.size();
        return smith_result::Part{std::move(part.name), kind, {Matrix(count, 1, std::move(items))}, {}};
    };
    if (const auto* number = std::get_if<Integer>(&part.value)) return column(SMITH_NUMBER, {*number});
    if (const auto* holds = std::get_if<bool>(&part.value)) return column(SMITH_TRUTH, {*holds ? 1 : 0});
    if (auto* items = std::get_if<std::vector<Integer>>(&part.value)) return column(SMITH_LIST, std::move(*items));
    if (auto* a = std::get_if<AnyMatrix>(&part.value)) return {std::move(part.name), SMITH_MATRIX, {std::move(*a)}, {}};
    return {std::move(part.name), SMITH_TEXT, {}, std::get<std::string>(std::move(part.value))};
}

const smith_result::Part* find_part(const smith_result* result, std::string_view name) {
    for (const smith_result::Part& part : result->parts) {
        if (name == part.name) return &part;
    }
    return nullptr;
}

}  // namespace
}  // namespace smith::detail

namespace detail = smith::detail;

smith_status smith_compute(smith_result** result, const char* request, const smith_matrix* const* inputs, size_t count,
                           smith_session* session) {
    return detail::with_status(session, [&](const smith::Options& options) {
        detail::require_pointer(result, "result");
        detail::require_pointer(request, "request");
        if (count != 0) detail::require_pointer(inputs, "inputs");
        std::vector<smith::MatrixView> views;
        for (const smith_matrix* a : std::span(inputs, count)) {
            detail::require_pointer(a, "an input");
            views.emplace_back(a->value);
        }
        detail::Reply reply = detail::Request(request, views, options).run();
        auto answer = std::make_unique<smith_result>();
        for (detail::Reply::Part& part : reply.parts) answer->parts.push_back(detail::part_for_c(std::move(part)));
        *result = answer.release();
    });
}

const char* smith_operation_name(size_t k) {
    return k < detail::operations().size() ? detail::operations()[k].name : nullptr;
}

const char* smith_result_name(const smith_result* result, size_t k) {
    return k < result->parts.size() ? result->parts[k].name.c_str() : nullptr;
}

smith_kind smith_result_kind(const smith_result* result, const char* name) {
    const smith_result::Part* part = detail::find_part(result, name);
    return part != nullptr ? part->kind : SMITH_ABSENT;
}

const smith_matrix* smith_result_matrix(const smith_result* result, const char* name) {
    const smith_result::Part* part = detail::find_part(result, name);
    return part != nullptr && part->kind != SMITH_TEXT ? &part->matrix : nullptr;
}

const char* smith_result_text(const smith_result* result, const char* name) {
    const smith_result::Part* part = detail::find_part(result, name);
    return part != nullptr && part->kind == SMITH_TEXT ? part->text.c_str() : nullptr;
}

void smith_result_free(smith_result* result) { delete result; }
