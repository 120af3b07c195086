#!/usr/bin/env bash
# Writes the table of coordinate systems anew, from the EPSG dataset in PROJ's database.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/setup.sh epsg

sqlite3 /usr/share/proj/proj.db >engine/files/sites/epsg_runs.inc <<'END'
SELECT '// Written by scripts/coordinate_systems.sh from the EPSG Geodetic Parameter Dataset ' || value || ','
  || char(10) || '// which IOGP owns (https://epsg.org).' FROM metadata WHERE key = 'EPSG.VERSION';
CREATE TEMP VIEW first_axis AS
  SELECT coordinate_system_code AS system, uom_code + 0 AS unit FROM axis
  WHERE coordinate_system_auth_name = 'EPSG' AND coordinate_system_order = 1;
CREATE TEMP TABLE flat AS
  SELECT code + 0 AS code, iif(unit IN (9102, 9107, 9108, 9122), 'degrees', 'other') AS kind
  FROM geodetic_crs JOIN first_axis ON system = coordinate_system_code WHERE auth_name = 'EPSG'
  UNION
  SELECT p.code + 0, CASE
    WHEN p.code + 0 IN (3785, 3857, 900913) THEN 'web_mercator'
    WHEN max(north_lat - south_lat) > 90 THEN 'world_map'
    WHEN unit IN (9001, 9031) THEN 'metres'
    WHEN unit IN (9002, 9003, 9005, 9041, 9094) THEN 'feet'
    ELSE 'other' END
  FROM projected_crs AS p JOIN first_axis ON system = coordinate_system_code
    LEFT JOIN usage ON object_table_name = 'projected_crs' AND object_auth_name = 'EPSG' AND object_code = p.code
    LEFT JOIN extent ON extent.auth_name = extent_auth_name AND extent.code = extent_code
  WHERE p.auth_name = 'EPSG' GROUP BY p.code;
INSERT INTO flat SELECT c.code + 0, kind FROM compound_crs AS c JOIN flat ON flat.code = horiz_crs_code + 0
  WHERE auth_name = 'EPSG';
WITH numbered AS (SELECT code, kind, code - row_number() OVER (PARTITION BY kind ORDER BY code) AS run FROM flat),
  runs AS (SELECT '{' || min(code) || ', ' || max(code) || ', ' || kind || '},' AS entry,
             row_number() OVER (ORDER BY min(code)) AS place
           FROM numbered WHERE kind != 'other' GROUP BY kind, run ORDER BY place)
SELECT group_concat(entry, ' ') FROM runs GROUP BY (place - 1) / 4;
END
