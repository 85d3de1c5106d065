#include "smith/smith.h"

const char* smith_version(void) { return SMITH_VERSION; }
