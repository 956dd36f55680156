#include "harness/workers/channel.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

#include "harness/store/datum.hpp"

namespace splitbench {
namespace {

class RunWriter {
 public:
  void put(const Datum& datum) { append_datum(datum, bytes); }
  void put_count(std::size_t count) { put(static_cast<std::int64_t>(count)); }

  void put(const Location& where) {
    put(where.file);
    put_count(where.line);
  }

  void put(const std::vector<Value>& values) {
    put_count(values.size());
    for (const Value& value : values) {
      put(value.key);
      put(value.where);
      put_count(value.data.index());
      std::visit([&](const auto& data) { put_data(data); }, value.data);
    }
  }

  // Defaults are filled in again, and have the place of their table.
  void put(const Parameters& parameters) {
    std::vector<Value> given;
    Location owner;
    for (const Value& value : parameters.values()) {
      std::ranges::count(parameters.given(), value.key) > 0 ? given.push_back(value)
                                                            : void(owner = value.where);
    }
    put(given);
    put(owner);
  }

  std::string bytes;

 private:
  void put_data(bool flag) { put_count(flag ? 1 : 0); }
  void put_data(const Value::List& list) { put(list.items); }
  void put_data(const Value::Table& table) { put(table.entries); }
  void put_data(const auto& scalar) { put(Datum(scalar)); }
};

class RunReader {
 public:
  explicit RunReader(std::string_view bytes) : bytes_(bytes) {}

  std::string text() { return std::get<std::string>(take_datum(bytes_)); }
  double real() { return std::get<double>(take_datum(bytes_)); }
  std::int64_t integer() { return std::get<std::int64_t>(take_datum(bytes_)); }
  std::size_t count() { return static_cast<std::size_t>(integer()); }
  bool flag() { return integer() != 0; }

  Parameters parameters(const std::vector<Parameter>& declared) {
    const std::vector<Value> given = values();
    return {declared, given, location()};
  }

 private:
  Location location() { return {text(), count()}; }

  std::vector<Value> values() {
    std::vector<Value> all(count());
    for (Value& value : all) {
      value.key = text();
      value.where = location();
      value.data = data();
    }
    return all;
  }

  // In the order of Value::Data.
  Value::Data data() {
    switch (integer()) {
      case 0: return flag();
      case 1: return integer();
      case 2: return real();
      case 3: return text();
      case 4: return Value::List{values()};
      default: return Value::Table{values()};
    }
  }

  std::string_view bytes_;
};

}  // namespace

std::string Message::encoded() const {
  const std::size_t size = body.size();
  return static_cast<char>(kind) + std::string(reinterpret_cast<const char*>(&size), sizeof size) + body;
}

std::optional<Message> Message::take(std::string_view& bytes) {
  std::size_t size = 0;
  constexpr std::size_t head = 1 + sizeof size;
  if (bytes.size() < head) return std::nullopt;
  std::memcpy(&size, bytes.data() + 1, sizeof size);
  if (bytes.size() - head < size) return std::nullopt;
  Message message{static_cast<Kind>(bytes.front()), std::string(bytes.substr(head, size))};
  bytes.remove_prefix(head + size);
  return message;
}

std::string encode_run(const Run& run) {
  RunWriter writer;
  writer.put(run.problem->name);
  writer.put(run.algorithm->name);
  writer.put(run.problem_parameters);
  writer.put(run.algorithm_parameters);
  writer.put(run.route ? static_cast<std::int64_t>(*run.route) : std::int64_t{-1});
  const Stop& stop = run.stop;
  for (const Datum& datum :
       std::initializer_list<Datum>{stop.measure, stop.tolerance, std::int64_t{stop.relative ? 1 : 0},
                                    stop.max_iterations, stop.max_seconds, stop.reference_seconds,
                                    std::int64_t{run.recording.solution ? 1 : 0}, run.recording.every})
    writer.put(datum);
  writer.put_count(run.recording.measures.size());
  for (const std::string& measure : run.recording.measures) writer.put(measure);
  return writer.bytes;
}

Run decode_run(std::string_view bytes, const Catalogue& catalogue) {
  RunReader reader(bytes);
  const auto& problem = catalogue.at<ProblemEntry>(reader.text());
  const auto& algorithm = catalogue.at<AlgorithmEntry>(reader.text());
  Run run{&problem, reader.parameters(problem.parameters), &algorithm,
          reader.parameters(algorithm.parameters)};
  if (const std::int64_t route = reader.integer(); route >= 0) run.route = static_cast<Route>(route);
  run.stop = {reader.text(), reader.real(), reader.flag(), reader.integer(), reader.real(), reader.real()};
  run.recording = {.solution = reader.flag(), .every = reader.integer()};
  run.recording.measures.resize(reader.count());
  for (std::string& measure : run.recording.measures) measure = reader.text();
  run.interpreter = catalogue.interpreter_for(problem, algorithm);
  return run;
}

std::shared_ptr<Pulse> map_pulse(int descriptor) {
  if (ftruncate(descriptor, sizeof(Pulse)) != 0) return nullptr;
  void* memory = mmap(nullptr, sizeof(Pulse), PROT_READ | PROT_WRITE, MAP_SHARED, descriptor, 0);
  if (memory == MAP_FAILED) return nullptr;  // NOLINT(performance-no-int-to-ptr)
  return {static_cast<Pulse*>(memory), [](Pulse* pulse) { munmap(pulse, sizeof(Pulse)); }};
}

}  // namespace splitbench
