#include "report/page.hpp"

#include <algorithm>
#include <cmath>

#include "report/escape.hpp"
#include "report/style_sheet.hpp"

namespace ftbdd::report {
namespace {

constexpr size_t kLongestText = 1000;
constexpr size_t kLongestName = 200;
constexpr size_t kMostNames = 16;  // in one cell

std::string_view style_of(Table::Kind kind) {
  if (kind == Table::Kind::kNames) return "names";
  return kind == Table::Kind::kNumber ? "n" : "w";
}

std::string label_markup(std::string_view label) {
  if (label.empty()) return "";
  return cat(" <span class=\"label\">", markup(shorten(label, kLongestName)), "</span>");
}

}  // namespace

std::string html_text(std::string_view text) { return markup(shorten(text, kLongestText)); }

void Page::chapter(std::string_view id, std::string_view title) {
  pending_id_ = id;
  pending_title_ = title;
}

void Page::open_chapter() {
  if (pending_id_.empty()) return;
  if (links_.empty()) opening_ = std::exchange(body_, "");
  const std::string title = html_text(pending_title_);
  links_ += cat("<a href=\"#", pending_id_, "\">", title, "</a>\n");
  body_ += cat("<h2 id=\"", std::exchange(pending_id_, ""), "\">", title, "</h2>\n");
}

void Page::heading(std::string_view name, std::string_view label, std::string_view warning) {
  raw("<h3>", markup(shorten(name, kLongestName)), label_markup(label));
  if (!warning.empty()) raw(" <span class=\"badge warns\">", html_text(warning), "</span>");
  raw("</h3>\n");
}

void Page::paragraph(std::string_view text, std::string_view style) {
  if (!text.empty()) raw("<p class=\"", style, "\">", html_text(text), "</p>\n");
}

void Page::list(const std::vector<std::string>& items, size_t most) {
  raw("<ul>\n");
  for (size_t i = 0; i < std::min(items.size(), most); ++i) {
    raw("<li>", html_text(items[i]), "</li>\n");
  }
  raw("</ul>\n");
  paragraph(left_out(most, items.size(), "first", "items"), "aside");
}

void Page::cell(const Cell& cell, Table::Kind kind) {
  raw("<td class=\"", style_of(kind), cell.warns ? " warns" : "", "\">", html_text(cell.text));
  const bool labelled =
      std::ranges::any_of(cell.names, [](const Cell::Name& name) { return !name.label.empty(); });
  const std::string_view separator = labelled ? "<br/>" : " &#183; ";
  for (size_t i = 0; i < std::min(cell.names.size(), kMostNames); ++i) {
    raw(i > 0 ? separator : "", "<b>", markup(shorten(cell.names[i].name, kLongestName)), "</b>",
        label_markup(cell.names[i].label));
  }
  if (cell.names.size() > kMostNames) raw("<br/>and ", cell.names.size() - kMostNames, " more");
  if (cell.bar >= 0) {
    raw("<span class=\"bar\"><span style=\"width:", std::lround(100 * std::min(cell.bar, 1.0)),
        "%\"></span></span>");
  }
  raw("</td>");
}

void Page::table(const Table& table) {
  if (table.rows.empty()) return;
  raw("<div class=\"scroll\"><table>\n<thead><tr>");
  for (const Table::Column& column : table.columns) {
    raw("<th class=\"", style_of(column.kind), "\">", html_text(column.title), "</th>");
  }
  raw("</tr></thead>\n<tbody>\n");
  for (const std::vector<Cell>& row : table.rows) {
    raw("<tr>");
    for (size_t i = 0; i < row.size(); ++i) cell(row[i], table.columns[i].kind);
    raw("</tr>\n");
  }
  raw("</tbody></table></div>\n");
}

void Page::figure(const Figure& figure) {
  if (figure.svg.empty()) return;
  raw("<figure>", figure.svg);
  if (!figure.caption.empty()) raw("<figcaption>", html_text(figure.caption), "</figcaption>");
  raw("</figure>\n");
}

void Page::section(const Section& section, const Figure& drawing) {
  paragraph(join(section.sentences, " "));
  figure(drawing);
  table(section.table);
  paragraph(section.left_out, "aside");
}

void Page::finish(std::string_view title, const Sink& sink) const {
  Output out(sink);
  // The policy is a second lock: should any markup slip through, it could neither run nor load.
  out.write("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n",
            "<meta http-equiv=\"Content-Security-Policy\" "
            "content=\"default-src 'none'; style-src 'unsafe-inline'\"/>\n",
            "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n<title>",
            html_text(title), "</title>\n<style>", kStyleSheet, "</style>\n</head>\n<body>\n");
  out.write("<header>\n<h1>", html_text(title), "</h1>\n", opening_, "</header>\n<nav>\n", links_,
            "</nav>\n<main>\n", body_, "</main>\n</body>\n</html>\n");
  out.flush();
}

}  // namespace ftbdd::report
