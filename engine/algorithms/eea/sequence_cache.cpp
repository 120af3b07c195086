#include "engine/algorithms/eea/sequence_cache.hpp"

#include <xxhash.h>

namespace clrip::eea {

std::uint64_t hash_of(Genes genes) {
  return XXH3_64bits(genes.data(), genes.size_bytes());
}

}  // namespace clrip::eea
