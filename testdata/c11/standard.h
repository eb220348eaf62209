/* Defines GCC's extensions away: gcc -std=c11 -E -P -include standard.h FILE.c */
#define __attribute__(attributes)
#define __attribute(attributes)
#define __asm__(...)
#define __asm(...)
#define __extension__
#define __alignof__ _Alignof
#define __inline inline
#define __inline__ inline
#define __restrict restrict
#define __restrict__ restrict
#define __signed__ signed
#define __volatile__ volatile
#define __thread _Thread_local
#define __typeof__(operand) int
#define __typeof(operand) int

#define __int128 long long
#define __int128_t long long
#define __uint128_t unsigned long long
#define _Float32 float
#define _Float32x double
#define _Float64 double
#define _Float64x long double
#define _Float128 long double
#define __float128 long double

/* Built-in functions that take a type. */
#define __builtin_va_list __va_list_stand_in
#define __builtin_va_arg(list, type) (*(type *)(list))
#define __builtin_offsetof(type, member) ((unsigned long)&((type *)0)->member)
typedef void *__va_list_stand_in;
