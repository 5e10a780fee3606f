// What a tool hands to a process that it starts. The files that read these run in no other way.
declare namespace NodeJS {
  interface ProcessEnv {
    BENCHMARK_CONFIGURATION: string;
    BENCHMARK_FILES: string;
    BENCHMARK_PLUGIN: string;
    SAFE_DOUBLES_CIRCUS: string;
    SAFE_DOUBLES_RECORDING: string;
  }
}
