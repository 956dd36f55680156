#include "harness/store/sources.hpp"

#include <link.h>

#include <cfenv>
#include <limits>
#include <map>
#include <mutex>

#include "algorithms/registry.hpp"
#include "harness/store/build_table.hpp"
#include "harness/store/code_graph.hpp"
#include "harness/store/digest.hpp"
#include "measures/registry.hpp"
#include "problems/registry.hpp"

namespace splitbench {
namespace {

struct BuildTables {
  std::map<std::string, std::string> facts;
  std::vector<std::vector<SourceFile>> files;
  std::optional<CodeGraph> graph;  // of `files`, once it is needed
};

BuildTables& build_tables() {
  static BuildTables tables;
  return tables;
}

bool is_in_any(const std::string& file, const std::string& root, std::initializer_list<const char*> folders) {
  return std::ranges::any_of(folders, [&](const char* folder) { return file.starts_with(root + folder); });
}

// The shared libraries of this process, without the distribution's.
std::vector<std::filesystem::path> loaded_libraries() {
  std::vector<std::filesystem::path> libraries;
  const auto add = [](dl_phdr_info* library, std::size_t, void* list) {
    const std::string file = library->dlpi_name;
    const bool system = is_in_any(file, "", {"/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/"});
    if (file.find('/') != std::string::npos && (!system || file.find("/libsplitbench") != std::string::npos))
      static_cast<decltype(libraries)*>(list)->emplace_back(file);
    return 0;
  };
  dl_iterate_phdr(add, &libraries);
  return libraries;
}

std::string library_name(const std::filesystem::path& file) {
  const std::string name = file.filename();
  const std::size_t suffix = (name + '.').find(".so.");
  return suffix == std::string::npos ? "" : name.substr(0, suffix);
}

// A shared library can be replaced without a new link, so the one that was loaded counts.
std::string present_fingerprint(const SourceFile& file) {
  if (const std::string name = library_name(file.path); !name.empty()) {
    for (const std::filesystem::path& library : loaded_libraries()) {
      if (library_name(library) == name) return digest_file(library);
    }
  }
  return file.fingerprint;
}

std::set<std::filesystem::path> declaring_files() {
  std::set<std::filesystem::path> files;
  const auto add = [&](const auto& entries) {
    for (const auto& [name, entry] : entries)
      files.insert(std::filesystem::path(entry.source).lexically_normal());
  };
  add(Algorithms::entries());
  add(Problems::entries());
  add(Measures::entries());
  return files;
}

CodeFile::Role role_of(const SourceFile& file, bool declares) {
  const std::string checkout = build_fact("checkout");
  if (is_in_any(file.path, checkout, {"/core/", "/operators/", "/harness/run/"}))
    return CodeFile::Role::shared;
  const bool binds_python = std::string_view(file.path).find("/nanobind/") != std::string_view::npos;
  if (binds_python || is_in_any(file.path, checkout, {"/harness/", "/python/"}))
    return CodeFile::Role::harness;
  return declares || file.has_header ? CodeFile::Role::entry : CodeFile::Role::helper;
}

const CodeGraph& code_graph() {
  static std::mutex making;
  const std::lock_guard one_thread(making);
  BuildTables& tables = build_tables();
  if (tables.graph) return *tables.graph;
  const std::set<std::filesystem::path> declaring = declaring_files();
  std::vector<CodeFile> files;
  for (std::size_t table = 0; table < tables.files.size(); ++table) {
    for (const SourceFile& file : tables.files[table]) {
      const std::filesystem::path path = std::filesystem::path(file.path).lexically_normal();
      files.push_back({path, present_fingerprint(file), role_of(file, declaring.contains(path)), table,
                       file.defines, file.uses});
    }
  }
  return tables.graph.emplace(std::move(files));
}

const std::string& program_fingerprint() {
  static const std::string fingerprint = [] {
    std::string all = digest_file("/proc/self/exe");
    for (const std::filesystem::path& library : loaded_libraries()) all = digest({all, digest_file(library)});
    return all;
  }();
  return fingerprint;
}

// Linking any part of a program with -ffast-math makes all of it flush tiny numbers to zero.
std::string arithmetic_mode() {
  const volatile double least_normal = std::numeric_limits<double>::min();
  return std::to_string(std::fegetround()) + (least_normal / 2 == 0 ? " flushing" : "");
}

}  // namespace

BuildTable::BuildTable(std::initializer_list<BuildFact> facts, std::initializer_list<SourceFile> files) {
  for (const BuildFact& fact : facts) build_tables().facts[fact.name] = fact.value;
  build_tables().files.emplace_back(files);
  build_tables().graph.reset();
}

std::string build_fact(const std::string& name) {
  if (const auto fact = build_tables().facts.find(name); fact != build_tables().facts.end())
    return fact->second;
  const auto* own = std::ranges::find(own_build_facts, name, &BuildFact::name);
  return own == own_build_facts.end() ? "" : own->value;
}

std::string shared_fingerprint() {
  const std::string shared = code_graph().shared_fingerprint();
  return digest({shared.empty() ? program_fingerprint() : shared, arithmetic_mode()});
}

std::string bindings_fingerprint() {
  return code_graph().fingerprint(build_fact("checkout") + "/python/bindings/module.cpp");
}

std::string source_fingerprint(const std::string& file) {
  const std::string fingerprint = code_graph().fingerprint(file);
  return fingerprint.empty() ? program_fingerprint() : fingerprint;
}

}  // namespace splitbench
