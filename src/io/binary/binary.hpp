// The readers of files that are not text.
#pragma once

#include "io/binary/zip.hpp"
#include "io/source/source.hpp"

namespace smith::detail {

inline bool is_npy(std::string_view bytes) { return bytes.starts_with("\x93NUMPY"); }
Matrix read_npy(std::string_view bytes, Source& source);

bool is_npz(const ZipArchive& archive);
bool is_sparse_npz(const ZipArchive& archive);
/// Its only array, or the one that the source picks.
Bytes picked_npy(ZipArchive& archive, Source& source);
AnyMatrix read_npz(ZipArchive& archive, Source& source);

bool is_workbook(const ZipArchive& archive);
Matrix read_workbook(ZipArchive& archive, Source& source);

}  // namespace smith::detail
