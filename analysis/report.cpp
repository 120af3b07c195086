#include "analysis/report.hpp"

#include <algorithm>

#include "analysis/file_names.hpp"
#include "analysis/tables/tabulate.hpp"
#include "engine/support/text_file.hpp"

namespace clrip {

std::string write_report(const Results& results, const std::filesystem::path& folder,
                         const std::vector<std::string>& shown) {
  std::string text;
  std::vector<std::string> all_notes;
  FileNames names;
  for (const Study& study : results.studies()) {
    const bool is_shown = std::ranges::count(shown, study.name) > 0;
    const std::vector<std::string> notes = notes_on(study);
    for (Table& table : tabulate(Observations(study, results))) {
      if (is_shown) text += to_terminal(table) + '\n';
      table.notes.insert(table.notes.end(), notes.begin(), notes.end());
      const std::string stem = (folder / "tables" / names.claim(table.name)).string();
      write_atomically(stem + ".md", to_markdown(table));
      write_atomically(stem + ".csv", to_csv(table));
    }
    for (const std::string& note : notes) {
      if (is_shown && std::ranges::count(all_notes, note) == 0) all_notes.push_back(note);
    }
  }
  for (const std::string& note : all_notes) text += wrapped("- " + note, "  ") + '\n';
  return text;
}

}  // namespace clrip
