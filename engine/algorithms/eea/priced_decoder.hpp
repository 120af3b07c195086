#pragma once

// What the two kinds of decoder share.

#include "engine/algorithms/eea/decoder.hpp"
#include "engine/model/search_pricer.hpp"

namespace clrip::eea {

template <class Pricer>
class PricedDecoder : public Decoder {
 public:
  PricedDecoder(const Instance& instance, const Distances& distances, const Pricer& pricer)
      : Decoder(instance),
        distances_(distances),
        pricer_(pricer),
        loads_(loads_of(pricer, instance)) {}

 protected:
  const Distances& distances_;
  Pricer pricer_;
  std::vector<typename Pricer::Load> loads_;
};

template <template <class> class Kind>
std::unique_ptr<Decoder> make_decoder(const Instance& instance, const Distances& distances) {
  const auto make = [&]<class Pricer>(const Pricer& pricer) -> std::unique_ptr<Decoder> {
    return std::make_unique<Kind<Pricer>>(instance, distances, pricer);
  };
  return with_papers_pricer(instance.model, make);
}

}  // namespace clrip::eea
