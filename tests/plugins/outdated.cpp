// What a plug-in of another version of clrip looks like from outside.

#include <cstdlib>

extern "C" const char* clrip_plugin_interface() {
  return "clrip 0.0.1";
}

extern "C" void clrip_plugin_declare(void* /*plugin*/) {
  std::abort();
}
