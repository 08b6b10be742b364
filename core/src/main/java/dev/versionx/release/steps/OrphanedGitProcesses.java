package dev.versionx.release.steps;

import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.state.JournalNotes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** A git that waits for a hook or a passphrase outlives an apply that is killed, and would write after the rollback. */
final class OrphanedGitProcesses {
    private static final String KEY = "git.process";

    /** A process's start is reckoned from the time of booting, which moves when the clock is set. */
    private static final Duration SAME_START = Duration.ofSeconds(2);

    private OrphanedGitProcesses() {}

    /** git gets its input, without which it makes nothing, only once the journal knows of it. */
    static Command journalled(Command git, JournalNotes notes) {
        return git.onStart(process ->
                process.info().startInstant().ifPresent(start -> notes.put(KEY, process.pid() + " " + start)));
    }

    /** Ends the run's last git, if that still lives. It is asked, so that it removes its lock files. */
    static void end(Context context, JournalNotes notes) {
        notes.get(KEY).flatMap(OrphanedGitProcesses::find).ifPresent(git -> {
            List<ProcessHandle> hooks = git.descendants().toList();
            git.destroy();
            hooks.forEach(ProcessHandle::destroy);
            // One that has ended has no command, though nobody may have collected it.
            for (int wait = 0; wait < 100 && git.info().command().isPresent(); wait++) {
                context.cancellation().sleep(Duration.ofMillis(20));
            }
            git.destroyForcibly();
        });
    }

    private static Optional<ProcessHandle> find(String noted) {
        String[] parts = noted.split(" ", 2);
        return ProcessHandle.of(Long.parseLong(parts[0]))
                .filter(process -> process.info()
                        .command()
                        .filter(program -> program.endsWith("/git"))
                        .isPresent())
                .filter(process -> process.info()
                        .startInstant()
                        .filter(start -> Duration.between(start, Instant.parse(parts[1]))
                                        .abs()
                                        .compareTo(SAME_START)
                                <= 0)
                        .isPresent());
    }
}
