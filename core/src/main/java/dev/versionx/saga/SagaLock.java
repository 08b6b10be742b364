package dev.versionx.saga;

import dev.versionx.host.Context;
import dev.versionx.runtime.InstallLock;
import dev.versionx.state.StateStore;
import dev.versionx.text.Digest;
import java.nio.file.Path;
import java.util.Collection;
import java.util.stream.Stream;

/** Stops two sagas from running on one member, and tells a running saga from one whose process has died. */
public record SagaLock(Context context, StateStore state, Digest saga) {
    /** PostgreSQL locks each member for all machines. Without it, this machine runs one saga at a time. */
    void run(Collection<String> targets, Runnable work) {
        if (state.sagas().isShared()) {
            state.sagas().lock(Stream.concat(targets.stream(), Stream.of(key())).toList());
            work.run();
        } else {
            InstallLock.run(
                    context,
                    context.directories().data().resolve("saga.lock"),
                    "a saga",
                    () -> InstallLock.run(context, file(), "this saga", work));
        }
    }

    /** Whether another request is applying, resuming or compensating this saga now. */
    public boolean isHeld() {
        return state.sagas().isShared() ? state.sagas().isLocked(key()) : InstallLock.isHeld(file());
    }

    private String key() {
        return "the saga " + saga.hex();
    }

    private Path file() {
        return context.directories().data().resolve("sagas").resolve(saga.hex() + ".lock");
    }
}
