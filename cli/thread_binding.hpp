#pragma once

namespace clrip::cli {

/// Clusters often set OMP_PROC_BIND or OMP_PLACES. An OpenMP runtime then binds its process to the
/// first core as it loads, and a linear algebra library may bring one into clrip. This gives clrip
/// back the cores that it started with. It also removes those variables, since every solver would
/// otherwise bind itself to that same first core. Call it first in `main`.
void undo_thread_binding();

}  // namespace clrip::cli
