#pragma once
#include <cstdlib>
inline float tune_value(const char* name, float value) {
  const char* text = std::getenv(name);
  return text != nullptr ? static_cast<float>(std::atof(text)) : value;
}
#define TUNE(name, value)                            \
  ([] {                                              \
    static const float v = tune_value(#name, value); \
    return v;                                        \
  }())
