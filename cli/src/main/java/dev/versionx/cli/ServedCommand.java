package dev.versionx.cli;

import dev.versionx.cli.console.ForegroundProcess;
import dev.versionx.cli.console.StandardStreams;
import dev.versionx.cli.install.RunningProgram;
import dev.versionx.host.Cancellation;
import dev.versionx.server.daemon.DaemonClient;
import dev.versionx.server.daemon.DaemonRequest;

/** Runs a client's command line in this JVM. */
record ServedCommand(DaemonClient caller) implements ForegroundProcess {
    /** The exit status. */
    int run(RunningProgram program) {
        DaemonRequest request = caller.request();
        StandardStreams streams = new StandardStreams(
                caller.in(),
                caller.out(),
                caller.err(),
                request.isTerminal(1),
                request.isTerminal(2),
                request.isTerminal(0),
                request.columns(),
                this);
        try {
            return new Cli(caller.context(), streams, program).run(request.words());
        } catch (StartOver e) {
            caller.repeatInOwnJvm();
            return 0;
        }
    }

    @Override
    public int run(ProcessBuilder program, Cancellation cancellation) {
        caller.become(program.directory().toPath(), program.command(), program.environment());
        return 0;
    }

    @Override
    public boolean isElsewhere() {
        return true;
    }

    @Override
    public boolean hasUnreachableTerminal() {
        return caller.request().hasControllingTerminal();
    }
}
