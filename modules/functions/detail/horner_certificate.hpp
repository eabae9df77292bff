#pragma once

#include <oremod/modules/functions/telescoping_module.hpp>

namespace oremod::detail {

/// TelescopingModule::certificate, given a submodule of M or of N that holds the term's class. The
/// result's size is in proportion to that submodule's dimension, and the work to its square.
Certificate certificate_within(const TelescopingModule& module, const Submodule& part,
                               const Operator& telescoper, const Term& term);

}  // namespace oremod::detail
