/* Marks the public API. Everything else in the shared library is hidden. */
#ifndef SMITH_EXPORT_H
#define SMITH_EXPORT_H

#define SMITH_API __attribute__((visibility("default")))

#endif
