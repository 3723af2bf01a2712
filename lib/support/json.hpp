#pragma once

#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "support/budget.hpp"
#include "support/error.hpp"

namespace ftbdd {

// A value in a parsed JSON document, which it keeps alive. Values know their line, and every
// accessor names the file and line when the value is not of the kind asked for.
//
// nlohmann/json does the parsing, but its own tree allocates in destructors, where running out of
// memory would end the host. This one is two flat arrays.
class Json {
 public:
  enum class Kind : uint8_t { kNull, kBool, kNumber, kString, kArray, kObject };

  // `text` is UTF-8; comments are allowed. Errors carry `status` and begin with `source`.
  // `taken` counts against the memory limit, beside the tree.
  static Json parse(std::string_view text, const std::string& source, ftbdd_status status,
                    const Budget& budget = Budget(), size_t taken = 0);

  Kind kind() const { return node().kind; }
  uint32_t line() const { return node().line; }
  const std::string& source() const { return document_->source; }
  // "SOURCE:LINE: ", or nothing if it has no source.
  std::string where() const;
  // The name under which the value stands in its object.
  std::string_view key() const { return document_->text_at(node().key); }

  bool boolean() const;
  double number() const;
  // A whole number in [low, high].
  int64_t integer(int64_t low, int64_t high) const;
  std::string_view string() const;
  std::vector<Json> array() const;
  std::vector<Json> members() const;

  std::optional<Json> find(std::string_view key) const;
  Json at(std::string_view key) const;
  // Refuses any other member, suggesting the nearest.
  void allow_only(std::initializer_list<std::string_view> keys) const;

  std::string dump() const;
  // The bytes that the whole document takes.
  size_t footprint() const { return document_->footprint(); }

  template <class... Parts>
  [[noreturn]] void reject(const Parts&... parts) const {
    fail(document_->status, where(), parts...);
  }

 private:
  friend class JsonReader;

  struct Text {
    uint32_t start = 0;
    uint32_t size = 0;
  };
  struct Node {
    Kind kind;
    uint32_t line;
    uint32_t end;  // one past its last descendant
    Text key;
    Text string;
    double number;
  };
  struct Document {
    std::string source;
    ftbdd_status status;
    std::vector<Node> nodes;
    std::string strings;

    size_t footprint() const;
    std::string_view text_at(Text text) const { return {strings.data() + text.start, text.size}; }
  };

  Json(std::shared_ptr<const Document> document, uint32_t index)
      : document_(std::move(document)), index_(index) {}

  const Node& node() const { return document_->nodes[index_]; }
  void expect(Kind kind, std::string_view name) const;
  std::vector<Json> children() const;

  std::shared_ptr<const Document> document_;
  uint32_t index_;
};

std::string json_quoted(std::string_view text);

}  // namespace ftbdd
