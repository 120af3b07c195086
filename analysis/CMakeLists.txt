clrip_library(analysis
  export.cpp
  figures/benchmark_figures.cpp
  figures/chart.cpp
  figures/factor_figures.cpp
  figures/figure.cpp
  figures/published_figures.cpp
  figures/route_map.cpp
  figures/run_figures.cpp
  inference/claims.cpp
  inference/comparisons.cpp
  inference/design.cpp
  inference/difference.cpp
  inference/equal_time.cpp
  inference/evidence.cpp
  inference/pairing.cpp
  inference/ranking.cpp
  inference/verdict_text.cpp
  observations.cpp
  report/html.cpp
  report/plain_text.cpp
  report/report.cpp
  report/verdict_tables.cpp
  run_export.cpp
  statistics/descriptive.cpp
  statistics/intervals.cpp
  statistics/sample_size.cpp
  statistics/tests.cpp
  tables/latex.cpp
  tables/settings_table.cpp
  tables/solution_tables.cpp
  tables/table.cpp
  tables/tabulate.cpp)
target_link_libraries(clrip_analysis
  PUBLIC clrip::experiments
  PRIVATE nlohmann_json::nlohmann_json OpenMP::OpenMP_CXX)
clrip_build_quickly(clrip_analysis)
clrip_embed(clrip_analysis report_assets ${CMAKE_CURRENT_SOURCE_DIR}/report/report.css)
