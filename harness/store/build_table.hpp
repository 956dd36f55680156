// What the build knows and the program cannot find out: cmake/Fingerprints.cmake generates tables of it.
// This header includes next to nothing, because those tables are compiled again after every edit.
#pragma once

#include <initializer_list>

namespace splitbench {

struct BuildFact {
  const char* name;
  const char* value;
};

struct SourceFile {
  const char* path;
  const char* fingerprint;  // of the file, of what it includes, and of the .cpp files beside those headers
  bool has_header;
};

/// Enters itself before main() starts.
struct BuildTable {
  BuildTable(std::initializer_list<BuildFact> facts, std::initializer_list<SourceFile> files);
};

}  // namespace splitbench
