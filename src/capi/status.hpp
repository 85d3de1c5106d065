// What every function of the C API shares: the session, and turning an exception into a status.
#pragma once

#include "base/flint_matrix.hpp"
// After FLINT's headers, so that the functions on its matrices are declared.
#include <array>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <new>
#include <string>

#include "smith/smith.h"
#include "smith/smith.hpp"

struct smith_session {
    smith::Options options;
    std::array<char, 512> error{};  // fixed, so that reporting a lack of memory needs none
};

namespace smith::detail {

class Overflow : public Error {
public:
    using Error::Error;
};

template <class Work>
smith_status with_status(smith_session* session, Work work) noexcept {
    const auto report = [session](smith_status status, const char* message) {
        if (session != nullptr) (void)std::snprintf(session->error.data(), session->error.size(), "%s", message);
        return status;
    };
    try {
        const Options defaults;
        work(session != nullptr ? session->options : defaults);
        if (session != nullptr) session->error[0] = '\0';
        return SMITH_OK;
    } catch (const InputError& error) {
        return report(SMITH_BAD_INPUT, error.what());
    } catch (const ResourceError& error) {
        return report(SMITH_NO_RESOURCES, error.what());
    } catch (const std::bad_alloc&) {
        return report(SMITH_NO_RESOURCES, "out of memory");
    } catch (const Interrupted& error) {
        return report(SMITH_INTERRUPTED, error.what());
    } catch (const Overflow& error) {
        return report(SMITH_OVERFLOW, error.what());
    } catch (const std::exception& error) {
        return report(SMITH_INTERNAL_ERROR, error.what());
    }
}

inline void require_pointer(const void* pointer, const char* name) {
    if (pointer == nullptr) throw InputError(std::string(name) + " is NULL");
}

/// For the caller to free().
inline char* c_string(const std::string& text) {
    void* copy = std::malloc(text.size() + 1);
    if (copy == nullptr) throw std::bad_alloc();
    return static_cast<char*>(std::memcpy(copy, text.c_str(), text.size() + 1));
}

}  // namespace smith::detail
