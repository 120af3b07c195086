clrip_library(analysis)
clrip_optimise(clrip_analysis -O1)
clrip_unit(clrip_analysis analysis
  figures/benchmark_figures.cpp
  figures/chart.cpp
  figures/decision_figures.cpp
  figures/factor_figures.cpp
  figures/figure.cpp
  figures/forest.cpp
  figures/front_figure.cpp
  figures/published_figures.cpp
  figures/rank_diagram.cpp
  figures/route_map.cpp
  figures/run_figures.cpp
  figures/target_figure.cpp
  inference/claims.cpp
  inference/comparison.cpp
  inference/decision.cpp
  inference/design.cpp
  inference/difference.cpp
  inference/effects.cpp
  inference/equal_time.cpp
  inference/evidence.cpp
  inference/fairness.cpp
  inference/findings.cpp
  inference/new_records.cpp
  inference/fronts.cpp
  inference/failed_runs.cpp
  inference/gate.cpp
  inference/kinds.cpp
  inference/next_grid.cpp
  inference/pairing.cpp
  inference/ranking.cpp
  inference/ranking_text.cpp
  inference/short_runs.cpp
  inference/standings.cpp
  inference/tuned_parameters.cpp
  inference/verdict_text.cpp
  observations.cpp
  plan/plan_page.cpp
  plan/plan_tables.cpp
  report/advice.cpp
  report/html.cpp
  report/html_parts.cpp
  report/plain_text.cpp
  report/report.cpp
  report/verdict_tables.cpp
  shared_instances.cpp
  statistics/descriptive.cpp
  statistics/intervals.cpp
  statistics/luck.cpp
  statistics/repeated_looks.cpp
  statistics/sample_size.cpp
  statistics/tests.cpp
  tables/latex.cpp
  tables/settings_table.cpp
  tables/table.cpp
  tables/tabulate.cpp
  versions.cpp
  export/frame.cpp
  export/route_columns.cpp
  export/run_parts.cpp
  export/run_tables.cpp
  failures.cpp
  plan/plan_changes.cpp
  plan/plan_formats.cpp
  repetition.cpp
  report/first_screen.cpp
  report/forest_html.cpp
  report/rerun.cpp
  tables/instance_table.cpp
  tables/race_table.cpp)
target_link_libraries(clrip_analysis PUBLIC clrip::experiments PRIVATE TBB::tbb)
set(page_assets
  plan/map_drawing.js plan/plan.css plan/plan.js
  report/cells.js report/filter.js report/forest.css report/pointing.js report/report.css report/report.js)
list(TRANSFORM page_assets PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
clrip_embed(clrip_analysis page_assets ${page_assets})
