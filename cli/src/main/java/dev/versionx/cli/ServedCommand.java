package dev.versionx.cli;

import dev.versionx.cli.install.Program;
import dev.versionx.host.Cancellation;
import dev.versionx.server.daemon.Caller;
import dev.versionx.server.daemon.Request;

/** Runs a client's command line in this JVM. */
record ServedCommand(Caller caller) implements Foreground {
    /** The exit status. */
    int run(Program program) {
        Request request = caller.request();
        Streams streams = new Streams(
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
