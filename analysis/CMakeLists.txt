clrip_library(analysis
  export.cpp
  observations.cpp
  report.cpp
  statistics/descriptive.cpp
  tables/settings_table.cpp
  tables/solution_tables.cpp
  tables/table.cpp
  tables/tabulate.cpp)
target_link_libraries(clrip_analysis
  PUBLIC clrip::experiments
  PRIVATE nlohmann_json::nlohmann_json)
clrip_optimise_lightly(clrip_analysis)
