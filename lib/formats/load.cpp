#include "formats/load.hpp"

#include "formats/readers.hpp"
#include "support/files.hpp"

namespace ftbdd {
namespace {

void read_json(Model& model, Source source, Meter& meter) {
  Input& input = model.inputs[source.file];
  const Json root =
      Json::parse(source.text, input.name, FTBDD_ERROR_INPUT, meter.budget(), meter.footprint());
  const size_t text_bytes = std::exchange(source.text, {}).size();
  meter.release_to(0);
  meter.hold(root.footprint());
  const auto has = [&](std::string_view key) {
    return root.kind() == Json::Kind::kObject && root.find(key);
  };
  if (has("saphiresolveinput")) {
    input.format = kSaphsolveFormat;
    model.expect(text_bytes / 128, text_bytes / 128, 0);
    read_saphsolve(model, source.file, root, meter);
  } else if (has("dependent_groups")) {
    input.format = kDependentGroupsFormat;
    read_dependent_groups(model, source.file, root, meter);
  } else {
    root.reject(
        "this JSON is not a model: it has neither 'saphiresolveinput' nor "
        "'dependent_groups' at its top. A settings file goes with --config");
  }
}

void load(Model& model, std::string bytes, const std::string& name, bool is_file,
          const LoadOptions& options, const Budget& budget) {
  Meter meter(model, budget);
  meter.check();
  Source source = open_source(model, std::move(bytes), name, meter);
  const std::string_view text = trim(source.text);
  std::string& format = model.inputs[source.file].format;
  if (text.empty()) fail(FTBDD_ERROR_INPUT, name, ": the file is empty");
  if (text[0] == '<') {
    read_mef(model, std::move(source), is_file, options, meter);
  } else if (text[0] == '{' || text[0] == '[' || text.starts_with("//") || text.starts_with("/*")) {
    read_json(model, std::move(source), meter);
  } else if (looks_like_ftap(text)) {
    format = kFtapFormat;
    read_ftap(model, source, meter);
  } else if (looks_like_cut_set_list(text)) {
    format = kCutSetListFormat;
    read_cut_set_list(model, source, meter);
  } else {
    fail(FTBDD_ERROR_INPUT, name, ": the format is not recognised; the file begins with ",
         excerpt(text),
         ". Expected Open-PSA MEF, SAPHSOLVE JSON, FTAP, dependent groups or a cut-set list");
  }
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
