#include "analysis/tables/settings_table.hpp"

namespace clrip {

Table settings_table(std::span<const SettingSpec> specs) {
  Table table{.header = {"Key", "Default", "Takes", "Meaning"}};
  for (const SettingSpec& spec : specs) {
    table.rows.push_back({{spec.name}, {to_text(spec.fallback)}, {spec.accepted()}, {spec.help}});
  }
  return table;
}

}  // namespace clrip
