// Runs the kernels of main.cl on the first CPU device. Arrays are copied there and back.

#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <stdio.h>
#include <stdlib.h>

static cl_context context;
static cl_command_queue queue;
static cl_program program;
static cl_kernel kernel;
static struct { cl_mem buffer; void *host; size_t size; } arrays[16];
static cl_uint arguments, array_count;
static cl_int status;

static void check(cl_int code, const char *what) {
  if (code == CL_SUCCESS) return;
  fprintf(stderr, "%s failed with %d\n", what, code);
  exit(1);
}

static void build(void) {
  static char log[1 << 16];
  const char *source = "#include \"main.cl\"\n";
  cl_platform_id platforms[8];
  cl_device_id device;
  cl_uint count, k = 0;
  check(clGetPlatformIDs(8, platforms, &count), "finding a platform");
  do status = clGetDeviceIDs(platforms[k], CL_DEVICE_TYPE_CPU, 1, &device, NULL);
  while (status != CL_SUCCESS && ++k < count && k < 8);
  check(status, "finding a CPU device");
  context = clCreateContext(NULL, 1, &device, NULL, NULL, NULL);
  queue = clCreateCommandQueue(context, device, 0, NULL);
  program = clCreateProgramWithSource(context, 1, &source, NULL, NULL);
  status = clBuildProgram(program, 1, &device, "-cl-std=CL1.2 -Werror -I .", NULL, NULL);
  clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, sizeof log, log, NULL);
  check(status, log);
}

static void begin(const char *name) {
  kernel = clCreateKernel(program, name, &status);
  check(status, name);
  arguments = array_count = 0;
}

static void scalar(const void *value, size_t size) { check(clSetKernelArg(kernel, arguments++, size, value), "an argument"); }

static void array(void *host, size_t size) {
  arrays[array_count].host = host;
  arrays[array_count].size = size;
  arrays[array_count].buffer = clCreateBuffer(context, CL_MEM_COPY_HOST_PTR, size, host, NULL);
  scalar(&arrays[array_count++].buffer, sizeof(cl_mem));
}

static void launch(cl_uint axes, const size_t *sizes) {
  check(clEnqueueNDRangeKernel(queue, kernel, axes, NULL, sizes, NULL, 0, NULL, NULL), "a launch");
  for (cl_uint k = 0; k < array_count; k++) {
    check(clEnqueueReadBuffer(queue, arrays[k].buffer, CL_TRUE, 0, arrays[k].size, arrays[k].host, 0, NULL, NULL), "a copy");
  }
}
