#include "problems/readers/foreign.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "problems/readers/compression.hpp"

namespace splitbench::readers {

void refuse_binary_formats(std::string_view bytes, const std::string& name) {
  struct Signature {
    std::string_view start, advice;
    std::size_t offset = 0;
  };
  constexpr std::string_view pickled = "a pickled Python object, which is never loaded; use numpy.save";
  static constexpr std::array<Signature, 12> signatures{{
      {"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"},
      {"\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV"},
      {{"ustar\0", 6}, "a tar archive; unpack it", 257},
      {{"ustar  \0", 8}, "a tar archive; unpack it", 257},
      {"\x93NUMPY", "a binary NumPy array, but text is needed here"},
      {"MATLAB 5.0 MAT", "a binary MATLAB file, but text is needed here"},
      {"MATLAB 7.3 MAT", "a binary MATLAB file, but text is needed here"},
      {"Octave-1-", "in Octave's own binary format; use save -v7"},
      {"\x89HDF", "HDF5 that MATLAB did not write; use save -v7, or numpy.savez"},
      {"\x80\x02", pickled},
      {"\x80\x04", pickled},
      {"\x80\x05", pickled},
  }};
  for (const Signature& signature : signatures) {
    if (bytes.substr(std::min(signature.offset, bytes.size())).starts_with(signature.start)) {
      throw InputError({name}, fmt::format("this file is {}", signature.advice));
    }
  }
  const std::string plain_name = uncompressed_name(name);
  if (bytes.substr(0, 256).find('\0') == std::string_view::npos) return;
  if (plain_name.ends_with(".npy") || plain_name.ends_with(".npz")) {
    throw InputError({name}, "this file does not start as NumPy's do: it is damaged, or of another kind");
  }
  if (plain_name.ends_with(".mat") && !bytes.starts_with("\xFF\xFE") && !bytes.starts_with("\xFE\xFF")) {
    throw InputError({name}, "this file does not start as MAT-files do: it is damaged, or of another kind");
  }
}

void refuse_octave_workspace(const Source& source) {
  if (source.text.find("# name: ") == std::string::npos) return;
  static constexpr std::array<std::string_view, 6> plain_types{"matrix",       "scalar", "float matrix",
                                                               "float scalar", "bool",   "global matrix"};
  std::size_t variables = 0;
  bool named = false;
  for (Lines lines(source, '\0'); lines.next();) {
    const std::string_view line = trim(lines.text());
    const bool typed = named && line.starts_with("# type: ");
    named = line.starts_with("# name: ");
    const bool odd = typed ? ++variables > 1 || std::ranges::count(plain_types, line.substr(8)) == 0
                           : variables > 0 && line.starts_with("# ndims: ");
    if (odd) lines.refuse("Octave's text format is read only for one full, real matrix; use save -v7");
  }
}

}  // namespace splitbench::readers
