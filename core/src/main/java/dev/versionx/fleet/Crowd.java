package dev.versionx.fleet;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.Parallel;
import dev.versionx.text.Wording;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs work on the selected members of a fleet in parallel. One member's failure does not stop the others. */
public record Crowd(Context context, List<Seat> seats) {
    /** Exactly one of {@code value} and {@code failure} is there. */
    public record Result<T>(
            Seat seat, @Nullable T value, @Nullable VersionxException failure) {}

    /** The jobs are divided between the members that run at once. */
    public <T> List<Result<T>> each(BiFunction<Context, Seat, T> work) {
        int threads = Math.max(1, Math.min(context.jobs(), seats.size()));
        AtomicInteger done = new AtomicInteger();
        return Parallel.map(context.withJobs(context.jobs() / threads), threads, seats, (shared, seat) -> {
            try {
                return new Result<T>(seat, work.apply(shared, seat), null);
            } catch (VersionxException e) {
                shared.cancellation().check();
                return new Result<T>(seat, null, e);
            } finally {
                context.progress()
                        .report("Worked on " + done.incrementAndGet() + " of " + Wording.count(seats.size(), "member"));
            }
        });
    }

    /** For work that needs every member. The error names each that failed, and has the code of the first. */
    public <T> List<T> all(BiFunction<Context, Seat, T> work) {
        List<Result<T>> results = each(work);
        List<VersionxException> failures = results.stream()
                .flatMap(result -> Stream.ofNullable(result.failure())
                        .map(failure -> Seat.named(result.seat().name(), failure)))
                .toList();
        if (!failures.isEmpty()) {
            VersionxException first = failures.get(0);
            throw failures.size() == 1
                    ? first
                    : new VersionxException(
                            first.code(),
                            Wording.count(failures.size(), "member") + " failed:\n"
                                    + failures.stream()
                                            .limit(20)
                                            .map(VersionxException::getMessage)
                                            .collect(Collectors.joining("\n")),
                            first.hint(),
                            first);
        }
        return results.stream()
                .map(result -> Objects.requireNonNull(result.value()))
                .toList();
    }
}
