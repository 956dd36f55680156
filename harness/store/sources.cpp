#include "harness/store/sources.hpp"

#include <map>

#include "algorithms/registry.hpp"
#include "harness/store/build_table.hpp"
#include "harness/store/digest.hpp"
#include "problems/registry.hpp"

namespace splitbench {
namespace {

struct BuildTables {
  std::map<std::string, std::string> facts;
  std::vector<std::vector<SourceFile>> files;
};

BuildTables& build_tables() {
  static BuildTables tables;
  return tables;
}

bool same_path(const std::filesystem::path& a, const std::filesystem::path& b) {
  return a.filename() == b.filename() && a.lexically_normal() == b.lexically_normal();
}

template <class Entry>
bool declares_entry(const SourceFile& file) {
  return std::ranges::any_of(Registry<Entry>::entries(),
                             [&](const auto& entry) { return same_path(entry.second.source, file.path); });
}

// No include leads to a file that has no header. Unless it declares an entry, any file may be calling it.
std::string helpers_without_header(const std::vector<SourceFile>& table) {
  std::string fingerprints;
  for (const SourceFile& file : table) {
    if (file.has_header || declares_entry<AlgorithmEntry>(file) || declares_entry<ProblemEntry>(file))
      continue;
    fingerprints += file.fingerprint;
  }
  return fingerprints;
}

}  // namespace

BuildTable::BuildTable(std::initializer_list<BuildFact> facts, std::initializer_list<SourceFile> files) {
  for (const BuildFact& fact : facts) build_tables().facts[fact.name] = fact.value;
  build_tables().files.emplace_back(files);
}

std::string build_fact(const std::string& name) {
  const auto fact = build_tables().facts.find(name);
  return fact == build_tables().facts.end() ? "" : fact->second;
}

std::string source_fingerprint(const std::string& file) {
  for (const std::vector<SourceFile>& table : build_tables().files) {
    for (const SourceFile& each : table) {
      if (same_path(each.path, file)) return digest({each.fingerprint, helpers_without_header(table)});
    }
  }
  static const std::string executable = digest_file("/proc/self/exe");
  return executable;
}

}  // namespace splitbench
