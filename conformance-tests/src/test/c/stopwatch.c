/*
 * stopwatch RESULT run|mcp PROGRAM...
 * Writes to RESULT a program's time and processor time in microseconds, and its peak memory in KiB. Starting a process
 * from Java takes longer than some of the commands that are measured.
 * With mcp, the time is from the start to the answer to tools/list, which is printed.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static long now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1000000 + time.tv_nsec / 1000;
}

static char *ask(FILE *requests, FILE *replies, const char *lines) {
    char *reply = NULL;
    size_t size = 0;
    if (fputs(lines, requests) < 0 || fflush(requests) != 0 || getline(&reply, &size, replies) < 0) exit(99);
    return reply;
}

int main(int count, char **arguments) {
    int in[2], out[2], status;
    if (count < 4) return 99;
    int mcp = strcmp(arguments[2], "mcp") == 0;
    if (mcp && (pipe(in) != 0 || pipe(out) != 0)) return 99;
    long start = now(), end = 0;
    pid_t child = fork();
    if (child == 0) {
        if (mcp && (dup2(in[0], 0) < 0 || dup2(out[1], 1) < 0 || close(in[1]) != 0)) _exit(99);
        execvp(arguments[3], arguments + 3);
        _exit(127);
    }
    if (mcp) {
        close(out[1]);
        FILE *requests = fdopen(in[1], "w"), *replies = fdopen(out[0], "r");
        ask(requests, replies,
            "{\"jsonrpc\":\"2.0\",\"id\":1,\"method\":\"initialize\",\"params\":{\"protocolVersion\":\"2025-06-18\","
            "\"capabilities\":{},\"clientInfo\":{\"name\":\"stopwatch\",\"version\":\"1\"}}}\n");
        char *tools = ask(requests, replies,
                          "{\"jsonrpc\":\"2.0\",\"method\":\"notifications/initialized\"}\n"
                          "{\"jsonrpc\":\"2.0\",\"id\":2,\"method\":\"tools/list\"}\n");
        end = now();
        fputs(tools, stdout);
        fclose(requests);
    }
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) != child) return 99;
    if (!mcp) end = now();
    FILE *result = fopen(arguments[1], "w");
    if (!result) return 99;
    fprintf(result, "%ld %ld %ld", end - start,
            (usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) * 1000000 + usage.ru_utime.tv_usec + usage.ru_stime.tv_usec,
            usage.ru_maxrss);
    return fclose(result) == 0 && WIFEXITED(status) ? WEXITSTATUS(status) : 99;
}
