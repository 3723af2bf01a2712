#include "arguments.hpp"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <algorithm>
#include <array>
#include <filesystem>

#include "commands.hpp"
#include "console.hpp"

namespace cli {
namespace {

using Words = std::vector<std::string>;

int32_t position_of(const std::string& word, const Words& words) {
  return static_cast<int32_t>(std::ranges::find(words, word) - words.begin());
}

class Parser {
 public:
  explicit Parser(Request& request) : request_(request) {
    app_.set_version_flag("--version", std::string("ftbdd ") + ftbdd_version());
  }

  std::optional<ExitStatus> parse(Words arguments) {
    try {
      add_commands(arguments.empty() ? "" : arguments[0]);
      std::ranges::reverse(arguments);
      app_.require_subcommand(1)->parse(arguments);
      if (request_.command == nullptr) throw CLI::ValidationError("the command must come first");
      settle_report();
      check_output();
      settle_settings();
      refuse_idle_settings();
      return {};
    } catch (const CLI::ParseError& error) {
      std::ostringstream help;
      std::ostringstream ignored;
      if (app_.exit(error, help, ignored) == 0) {
        print(help.str());
        return kDone;
      }
      tell("error", std::string(error.what()) + "\nRun 'ftbdd --help' for usage.");
      return kBadUsage;
    }
  }

 private:
  void add_files(CLI::App& command) {
    command.add_option("files", request_.files, "Files that together form one model")
        ->required()
        ->type_name("FILE");
    command.add_flag("--includes-anywhere", request_.includes_anywhere,
                     "Let an include leave the folder of its file");
  }

  static CLI::Option* add_repeated(CLI::App& command, const std::string& name, Words& words,
                                   const std::string& type, const std::string& help) {
    // A callback, because CLI11 would split a bound value that looks like a [list].
    return command
        .add_option(
            name,
            [&words](const Words& given) {
              words = given;
              return true;
            },
            help)
        ->type_name(type)
        ->take_all();
  }

  void add_settings(CLI::App& command) { add_settings_with(command, nullptr); }

  void add_settings_with(CLI::App& command, CLI::Option* needed) {
    for (CLI::Option* option : {add_repeated(command, "--config", request_.configs, "FILE",
                                             "Read settings from a JSON file"),
                                add_repeated(command, "--set", assignments_, "KEY=VALUE",
                                             "Set a key, after --config; see 'ftbdd settings'")}) {
      if (needed != nullptr) option->needs(needed);
    }
  }

  void add_output(CLI::App& command) {
    command.add_option("-o,--output", request_.output, "Write to a file, not to standard output")
        ->type_name("FILE");
  }

  void add_run(CLI::App& command) {
    add_files(command);
    add_settings(command);
    add_repeated(command, "--target", request_.targets, "NAME",
                 "A gate, event, sequence, consequence, initiator, or total; may be repeated");
    command
        .add_option("--tolerance", tolerance_,
                    "End once each value is proven to this relative width, such as 1e-4")
        ->type_name("WIDTH");
    add_report(command);
  }

  void add_report(CLI::App& command) {
    command.add_option("--format", format_, "By default text, or as the output file's name says")
        ->check(CLI::IsMember(formats_));
    add_output(command);
  }

  void add_analysis(CLI::App& command) {
    add_run(command);
    command.add_option("--table", table_, "Which table a CSV report holds")
        ->check(CLI::IsMember(tables_));
  }

  void add_compare(CLI::App& command) {
    add_analysis(command);
    command.callback([this] { request_.settings.emplace_back("compare", "true"); });
  }

  void add_what_if(CLI::App& command) {
    std::erase(formats_, "html");
    add_run(command);
    command.add_option("--scenarios", request_.scenarios, "The scenarios, and what each changes")
        ->required()
        ->type_name("CSV");
    command.add_option("--table", table_, "Which table a CSV report holds")
        ->check(CLI::IsMember(Words{"results", "importance"}));
  }

  void add_pairs(CLI::App& command) {
    std::erase(formats_, "html");
    add_run(command);
    add_repeated(command, "--component", request_.components, "NAME",
                 "An event or gate that can be out of service, or a pattern; may be repeated")
        ->required();
    command
        .add_option("--factor", request_.factor,
                    "List what raises the risk so many times; 0 for all")
        ->capture_default_str();
  }

  void add_check(CLI::App& command) {
    add_files(command);
    add_settings(command);
  }

  void add_convert(CLI::App& command) {
    add_check(command);
    add_output(command);
  }

  void add_dot(CLI::App& command) {
    add_convert(command);
    add_repeated(command, "--target", request_.targets, "NAME", "What to draw")
        ->multi_option_policy(CLI::MultiOptionPolicy::Throw);
    CLI::Option* diagram =
        command.add_flag("--diagram", request_.diagram, "Draw the decision diagram");
    command.add_option("--max-nodes", request_.max_nodes, "Refuse a larger diagram")
        ->capture_default_str()
        ->check(CLI::Range(1, INT32_MAX).description(""))
        ->needs(diagram);
  }

  void add_keys(CLI::App& command) {
    CLI::Option* topic =
        command.add_option("key", request_.topic, "Only the keys that start like this");
    add_settings_with(
        command,
        command.add_flag("--effective", request_.effective, "Print the settings as JSON instead")
            ->excludes(topic));
  }

  void add_schema(CLI::App& command) {
    command.add_option("document", request_.topic)
        ->required()
        ->check(CLI::IsMember(Words{"settings", "results"}));
    add_output(command);
  }

  void add_self_test(CLI::App& command) {
    formats_ = {"text", "json"};
    add_settings(command);
    add_report(command);
  }

  // Only the command that is named gets built: start-up is most of a small analysis.
  void add_commands(const std::string& first) {
    struct Command {
      const char* name;
      void (*run)(const Request&);
      void (Parser::*add_options)(CLI::App&);
      const char* help;
      const char* example;
    };
    const auto commands = std::to_array<Command>(
        {{"analyze", analyze, &Parser::add_analysis, "Solve a model",
          "model.xml --set cut_sets=true --set importance=true"},
         {"compare", analyze, &Parser::add_compare, "Show classical values beside the exact ones",
          "plant.JSInp --set cut_sets.cutoff=1e-12"},
         {"what-if", what_if, &Parser::add_what_if, "Quantify many scenarios on one compiled model",
          "model.xml --scenarios fires.csv -o results.csv"},
         {"pairs", pairs, &Parser::add_pairs, "Find what must not be out of service together",
          "plant.xml --target core-damage --component '*-TM-*'"},
         {"check", check, &Parser::add_check, "Check a model, and say what it holds",
          "model.xml groups.json"},
         {"convert", convert, &Parser::add_convert, "Write a model as Open-PSA MEF",
          "plant.JSInp -o plant.xml"},
         {"dot", dot, &Parser::add_dot, "Draw a fault tree or its diagram for Graphviz",
          "model.xml --target top -o top.dot"},
         {"plugins", plugins, &Parser::add_settings, "List the plugins and their options",
          "--set plugin_paths=./mine"},
         {"settings", settings, &Parser::add_keys, "Describe the settings keys", "cut_sets"},
         {"schema", schema, &Parser::add_schema, "Print the JSON Schema of settings or results",
          "results -o results.schema.json"},
         {"self-test", self_test, &Parser::add_self_test,
          "Check this installation against known answers", "-o record.json"}});
    for (const Command& command : commands) {
      if (first != command.name) continue;
      request_.command = command.run;
      set_example(first + ' ' + command.example);
      return (this->*command.add_options)(*app_.add_subcommand(command.name, command.help));
    }
    set_example(std::string("analyze ") + commands[0].example);
    std::string names;
    for (const Command& command : commands) {
      app_.add_subcommand(command.name, command.help);
      names += (names.empty() ? "" : ", ") + std::string(command.name);
    }
    if (first.empty() || first.starts_with('-')) return;
    throw CLI::ValidationError("'" + first + "' is not a command. The commands are: " + names);
  }

  // These commands only read a model and write it again.
  void refuse_idle_settings() const {
    if (request_.command != convert && (request_.command != dot || request_.diagram)) return;
    for (const auto& [key, value] : request_.settings) {
      if (key == "encoding" || key == "strict" || key == "loops" || key == "limits.seconds" ||
          key == "limits.memory_mb")
        continue;
      throw CLI::ValidationError("--set " + key + " has no meaning here" +
                                 (request_.command == dot ? " without --diagram" : ""));
    }
  }

  void set_example(const std::string& arguments) {
    app_.footer(
        "Example: ftbdd " + arguments +
        "\nExit status: 0 done, 1 bad input or settings, 2 bad usage, 3 a limit was reached.");
  }

  void settle_report() {
    if (request_.output == "-") request_.output.clear();
    format_given_ = !format_.empty();
    if (format_.empty() && !table_.empty()) format_ = "csv";
    const bool reports = request_.command == analyze || request_.command == what_if ||
                         request_.command == pairs || request_.command == self_test;
    for (const std::string& format : formats_) {
      if (reports && format_.empty() && request_.output.ends_with('.' + format)) format_ = format;
    }
    if (!format_.empty()) request_.format = position_of(format_, formats_);
    if (table_.empty()) return;
    if (request_.format != FTBDD_FORMAT_CSV)
      throw CLI::ValidationError("--table needs --format csv");
    request_.table = position_of(table_, tables_);
  }

  void check_output() const {
    const std::string& output = request_.output;
    if (output.empty()) return;
    const auto path = [](const std::string& name) {
      return std::filesystem::path(std::u8string(name.begin(), name.end()));
    };
    for (const Words& inputs : {request_.files, request_.configs, Words{request_.scenarios}}) {
      for (const std::string& input : inputs) {
        std::error_code missing;
        if (!std::filesystem::equivalent(path(input), path(output), missing)) continue;
        throw CLI::ValidationError("the output would replace the input '" + input + "'");
      }
    }
    if (format_given_ || request_.command == schema) return;
    const Words kinds{"json", "csv", "html", "pdf", "svg", "png"};
    const std::string kind = output.substr(output.rfind('.') + 1);
    if (kind == output || kind == format_ || std::ranges::find(kinds, kind) == kinds.end()) return;
    throw CLI::ValidationError("this command does not write " + kind + ", as '" + output +
                               "' suggests");
  }

  void settle_settings() {
    if (request_.table != FTBDD_TABLE_RESULTS) {
      std::ranges::replace(table_, '-', '_');
      request_.settings.emplace_back(table_, "true");
    }
    for (const std::string& assignment : assignments_) {
      const size_t equals = assignment.find('=');
      if (equals == 0 || equals == std::string::npos) {
        throw CLI::ValidationError("--set takes KEY=VALUE, not '" + assignment + "'");
      }
      request_.settings.emplace_back(assignment.substr(0, equals), assignment.substr(equals + 1));
    }
    if (tolerance_) request_.settings.emplace_back("tolerance", *tolerance_);
  }

  // In the order of FTBDD_FORMAT_ and FTBDD_TABLE_.
  Words formats_{"text", "json", "csv", "html"};
  const Words tables_{"results", "cut-sets", "importance", "gates", "time", "uncertainty", "order"};

  Request& request_;
  CLI::App app_{"Exact fault-tree and event-tree analysis with binary decision diagrams.", "ftbdd"};
  Words assignments_;
  std::optional<std::string> tolerance_;
  std::string format_;
  bool format_given_ = false;
  std::string table_;
};

}  // namespace

std::optional<ExitStatus> parse_arguments(Words arguments, Request& request) {
  return Parser(request).parse(std::move(arguments));
}

}  // namespace cli
