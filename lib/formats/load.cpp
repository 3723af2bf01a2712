#include "formats/load.hpp"

#include <array>

#include "formats/readers.hpp"
#include "formats/sha256.hpp"
#include "support/files.hpp"
#include "support/threads.hpp"
#include "support/warnings.hpp"

namespace ftbdd {
namespace {

struct Format {
  std::string_view name;         // as results record it
  std::string_view description;  // for a file that is none of them
  bool (*sniff)(const Loading& file);
  void (*read)(Loading& file);
};

// The first that recognises a file reads it.
constexpr auto kFormats = std::to_array<Format>({
    {"MEF", "Open-PSA MEF", looks_like_mef, read_mef},
    {"SAPHSOLVE", "SAPHSOLVE JSON", looks_like_saphsolve, read_saphsolve},
    {"overlay", "an overlay", looks_like_overlay, read_overlay},
    {"MAR-D", "SAPHIRE MAR-D", looks_like_mard, read_mard},
    {"FTAP", "FTAP", looks_like_ftap, read_ftap},
    {"dependent groups", "dependent groups", looks_like_dependent_groups, read_dependent_groups},
    {"cut-set list", "a cut-set list", looks_like_cut_set_list, read_cut_set_list},
});

void parse_if_json(Loading& file, const std::string& name) {
  const std::string_view text = file.text();
  if (text[0] != '{' && text[0] != '[' && !text.starts_with("//") && !text.starts_with("/*"))
    return;
  file.json = Json::parse(file.source.text, name, FTBDD_ERROR_INPUT, file.meter.budget(),
                          file.meter.footprint());
  std::string().swap(file.source.text);
  file.meter.release_to(0);
  file.meter.hold(file.json->footprint());
}

[[noreturn]] void reject_unrecognised(const Loading& file, const std::string& name) {
  if (file.json) {
    file.json->reject(
        "this JSON is not a model: it has none of 'saphiresolveinput', 'overlay' and "
        "'dependent_groups' at its top. A settings file goes with --config");
  }
  std::string known;
  for (const Format& format : kFormats) {
    known += cat(known.empty()                 ? ""
                 : &format == &kFormats.back() ? " or "
                                               : ", ",
                 format.description);
  }
  fail(FTBDD_ERROR_INPUT, name, ": the format is not recognised; the file begins with ",
       excerpt(file.text()), ". Expected ", known);
}

void read_input(Model& model, std::string bytes, std::optional<std::string> digest,
                const std::string& name, bool is_file, const LoadOptions& options,
                const Budget& budget) {
  Meter meter(model, budget);
  meter.check();
  Source source =
      open_source(model, std::move(bytes), name, options.encoding, meter, std::move(digest));
  const size_t size = source.text.size();
  Loading file{model, meter, options, std::move(source), size, is_file};
  if (file.text().empty()) fail(FTBDD_ERROR_INPUT, name, ": the file is empty");
  parse_if_json(file, name);
  const auto* format =
      std::ranges::find_if(kFormats, [&](const Format& each) { return each.sniff(file); });
  if (format == kFormats.end()) reject_unrecognised(file, name);
  model.inputs[file.source.file].format = format->name;
  explaining(model.warnings, [&] { format->read(file); });
}

// The digest takes a third as long as the reading, so another thread finds it from a copy.
void load(Model& model, std::string bytes, const std::string& name, bool is_file,
          const LoadOptions& options, const Budget& budget) {
  constexpr size_t kWorthAThread = size_t{1} << 16U;
  constexpr size_t kLargestCopy = size_t{1} << 23U;  // which no limit need count or interrupt
  Model::Savepoint savepoint(model);
  if (budget.threads() == 1 || bytes.size() < kWorthAThread || bytes.size() > kLargestCopy) {
    read_input(model, std::move(bytes), {}, name, is_file, options, budget);
  } else {
    const size_t input = model.inputs.size();
    std::string digest;
    parallel_for(budget, 2, [&](size_t job) {
      if (job == 0) read_input(model, bytes, "", name, is_file, options, budget);
      if (job == 1) digest = sha256(bytes, Budget());
    });
    model.inputs[input].sha256 = std::move(digest);
  }
  savepoint.commit();
}

}  // namespace

void load_file(Model& model, const std::string& path, const LoadOptions& options,
               const Budget& budget) {
  load(model, read_file(path, budget, model.footprint()), path, true, options, budget);
}

void load_buffer(Model& model, std::string bytes, const std::string& name,
                 const LoadOptions& options, const Budget& budget) {
  load(model, std::move(bytes), name, false, options, budget);
}

}  // namespace ftbdd
