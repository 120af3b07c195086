#include "analysis/report/forest_html.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "analysis/report/html_parts.hpp"

namespace clrip {

namespace {

// By tone: the class that colours a row, and its marker as a path round the origin.
constexpr std::array tone_classes = {"favourable", "unfavourable", "between", "open"};
constexpr const char* round_marker = "M-5.5 0a5.5 5.5 0 0 0 11 0a5.5 5.5 0 0 0-11 0";
constexpr std::array tone_markers = {round_marker, "M-5-5h10v10h-10z", "M0-7l6.5 12h-13z",
                                     round_marker};
constexpr const char* reported_marker = "M0-7l7 7l-7 7l-7-7z";

// The marks stand at a per cent of their drawing's width.

std::string marker_at(double place, const char* kind, const char* path) {
  return fmt::format(R"(<svg x="{:.2f}%" y="50%"><path class="{}" d="{}"/></svg>)", place, kind,
                     path);
}

std::string bar_between(double low, double high) {
  return fmt::format(R"(<line class="interval" x1="{:.2f}%" x2="{:.2f}%" y1="50%" y2="50%"/>)", low,
                     high);
}

std::string band_between(double low, double high) {
  return fmt::format(R"(<rect class="margin" x="{:.2f}%" width="{:.2f}%" height="100%"/>)", low,
                     high - low);
}

std::string drawing_of(const std::string& marks) {
  return R"(<span class="marks"><svg aria-hidden="true">)" + marks + "</svg></span>";
}

double place_in(const Forest::Panel& panel, double value) {
  return std::clamp(100 * (value - panel.range.low) / (panel.range.high - panel.range.low), 0.0,
                    100.0);
}

std::string marks_of(const Forest::Row& row, const Forest::Panel& panel) {
  if (!row.effect) return "";
  const auto at = [&](double value) { return place_in(panel, value); };
  std::string marks = row.margin > 0 ? band_between(at(-row.margin), at(row.margin)) : "";
  marks += fmt::format(R"(<line class="zero" x1="{0:.2f}%" x2="{0:.2f}%" y2="100%"/>)", at(0));
  if (row.interval) marks += bar_between(at(row.interval->low), at(row.interval->high));
  marks +=
      marker_at(at(*row.effect), "effect", tone_markers.at(static_cast<std::size_t>(row.tone)));
  return row.reported ? marks + marker_at(at(*row.reported), "reported", reported_marker) : marks;
}

std::string row_html(const Forest::Row& row, const Forest::Panel& panel) {
  std::string name =
      row.anchor.empty()
          ? "<span>" + escape_html(row.name) + "</span>"
          : fmt::format("<a href=\"#{}\">{}</a>", escape_html(row.anchor), escape_html(row.name));
  for (const std::string& detail : row.details) name += element("small", detail);
  return fmt::format("<li class=\"{}\"><div>{}</div>{}<div><b>{}</b> {}{}</div></li>\n",
                     tone_classes.at(static_cast<std::size_t>(row.tone)), name,
                     drawing_of(marks_of(row, panel)), escape_html(row.status),
                     row.aside.empty() ? "" : '(' + escape_html(row.aside) + ')',
                     element("small", row.figures));
}

std::string axis_html(const Forest::Panel& panel) {
  if (panel.axis.empty()) return "";
  std::string ticks;
  for (const double tick : panel.ticks) {
    ticks += fmt::format(R"(<line class="zero" x1="{0:.2f}%" x2="{0:.2f}%" y2="4"/>)"
                         R"(<text x="{0:.2f}%" y="17">{1:g}</text>)",
                         place_in(panel, tick), tick);
  }
  return "<div class=\"axis\">" + drawing_of(ticks) + element("small", panel.axis) + "</div>\n";
}

std::string legend_html(const Forest::Legend& legend) {
  std::string html;
  for (const auto& [title, sample] :
       {std::pair(legend.effect, bar_between(0, 100) + marker_at(50, "effect", round_marker)),
        std::pair(legend.margin, band_between(0, 100)),
        std::pair(legend.reported, marker_at(50, "reported", reported_marker))}) {
    if (!title.empty()) html += "<small>" + drawing_of(sample) + escape_html(title) + "</small>\n";
  }
  return html;
}

}  // namespace

std::string html_of(const Forest& forest) {
  std::string html = "<section class=\"forest\"><header>" + element("h3", forest.title) +
                     legend_html(forest.legend) + "</header>\n";
  for (const Forest::Panel& panel : forest.panels()) {
    html += "<ul>\n";
    for (const Forest::Row* row : panel.rows) html += row_html(*row, panel);
    html += "</ul>\n" + axis_html(panel);
  }
  return html + "<p class=\"note\">" + escape_html(forest.caption) +
         (forest.figure.svg.empty() ? "" : " <code>figures/" + forest.figure.name + ".pdf</code>") +
         "</p></section>\n";
}

}  // namespace clrip
