// The one function of this library that jest's resolver needs and Wine 8 lacks.
#include <windows.h>

BOOLEAN WINAPI SystemFunction036(void* bytes, ULONG count);  // RtlGenRandom

__declspec(dllexport) BOOL WINAPI ProcessPrng(BYTE* bytes, SIZE_T count) {
  return SystemFunction036(bytes, (ULONG)count);
}
