#pragma once

#include <string>
#include <vector>

#include "report/sections.hpp"
#include "report/svg.hpp"
#include "support/files.hpp"

namespace ftbdd::report {

// Escaped for the page, and cut if absurdly long.
std::string html_text(std::string_view text);

// Sets chapters, tables and figures as HTML that is also well-formed XML. All text is escaped here.
class Page {
 public:
  // The heading appears only if something follows it.
  void chapter(std::string_view id, std::string_view title);
  void heading(std::string_view name, std::string_view label = {}, std::string_view warning = {});
  void paragraph(std::string_view text, std::string_view style = "intro");
  // Says how many items it leaves out.
  void list(const std::vector<std::string>& items, size_t most);
  void table(const Table& table);
  void figure(const Figure& figure);
  // The sentences, then the figure, then the table.
  void section(const Section& section, const Figure& drawing = {});
  // For markup that the caller has escaped.
  template <class... Parts>
  void raw(const Parts&... parts) {
    open_chapter();
    body_ += cat(parts...);
  }

  // What was written before the first chapter opens the page, above the links to the chapters.
  void finish(std::string_view title, const Sink& sink) const;

 private:
  void open_chapter();
  void cell(const Cell& cell, Table::Kind kind);

  std::string opening_;
  std::string links_;
  std::string body_;
  std::string pending_id_;
  std::string pending_title_;
};

}  // namespace ftbdd::report
