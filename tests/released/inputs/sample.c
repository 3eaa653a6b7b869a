/* Greets the world.
   "This" is no string. */
#include <stdio.h>

int main(void) {
  puts("/* not a comment */ Здравей");  // the greeting
  putchar('"'); /* a quote */ puts("say \"bye\" // now");
}
