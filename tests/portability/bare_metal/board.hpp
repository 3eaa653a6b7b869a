// What a program for the board has in place of main and printf.
#pragma once

bool firmware();
void print(const char* text);

inline int failures = 0;

inline void check(bool holds, const char* claim) {
  if (!holds) ++failures, print("failed: "), print(claim), print("\n");
}
