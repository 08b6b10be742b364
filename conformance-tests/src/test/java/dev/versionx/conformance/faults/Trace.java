package dev.versionx.conformance.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** The calls of one command and its children, in order, and what a power cut could have lost at each. */
final class Trace {
    private final Path top;
    private final List<Call> calls;

    private record Call(String name, Path path, Path other) {
        boolean isJournal(String call) {
            return name.equals(call) && path.endsWith("state.db-wal");
        }

        boolean changes(Path file) {
            return switch (name) {
                case "rename" -> file.startsWith(path) || file.startsWith(other);
                case "link" -> file.equals(other);
                case "write", "create", "remove" -> file.equals(path);
                default -> false;
            };
        }
    }

    Trace(Path top, List<String> lines) {
        this.top = top;
        calls = lines.stream()
                .map(line -> line.split("\t", -1))
                .map(fields -> new Call(
                        fields[0],
                        Path.of(fields[1]).normalize(),
                        Path.of(fields[2]).normalize()))
                .toList();
    }

    int points() {
        return pointsBefore(calls.size());
    }

    /** How many points pass before the journal is first written. A kill up to there finds nothing to harm. */
    int pointsBeforeTheJournal() {
        return pointsBefore(first(call -> call.isJournal("write")));
    }

    int pointsBeforeAChangeTo(List<String> paths) {
        return pointsBefore(firstChange(paths));
    }

    private int firstChange(List<String> paths) {
        return first(call -> paths.stream().map(top::resolve).anyMatch(call::changes));
    }

    private int pointsBefore(int end) {
        return (int) calls.stream()
                .limit(end)
                .filter(call -> call.name().equals("point"))
                .count();
    }

    /** The journal is on disk before the first of these paths changes. */
    void assertJournalledFirst(List<String> paths) {
        int change = firstChange(paths);
        assertThat(last(change, call -> call.isJournal("sync")))
                .as("the journal's last sync before the first change")
                .isGreaterThan(last(change, call -> call.isJournal("write")));
    }

    /** These paths, their directories and what git wrote in the project are on disk before the journal's last entry begins. */
    void assertSyncedBeforeTheLastEntry(List<String> paths) {
        List<Path> files = paths.stream().map(top::resolve).toList();
        int lastWrite = last(calls.size(), call -> call.isJournal("write"));
        int entry = last(lastWrite, call -> !call.path().toString().contains("state.db"));
        assertThat(last(calls.size(), call -> call.isJournal("sync"))).isGreaterThan(lastWrite);
        Unsynced unsynced = new Unsynced();
        calls.subList(0, entry + 1).forEach(unsynced::follow);
        assertThat(files)
                .allSatisfy(file -> assertThat(calls.subList(0, entry + 1))
                        .as("calls that change %s", file)
                        .anyMatch(call -> call.changes(file)));
        Predicate<Path> matters = path -> files.stream().anyMatch(file -> file.startsWith(path))
                || top.relativize(path).toString().matches("project/\\.git/(index|refs/.*|objects/.*)(?<!\\.lock)");
        assertThat(unsynced.contents).as("contents that were not synced").noneMatch(matters);
        assertThat(unsynced.names).as("names whose directory was not synced").noneMatch(matters);
    }

    private int first(Predicate<Call> which) {
        return IntStream.range(0, calls.size())
                .filter(at -> which.test(calls.get(at)))
                .findFirst()
                .orElseThrow();
    }

    private int last(int end, Predicate<Call> which) {
        return IntStream.range(0, end)
                .filter(at -> which.test(calls.get(at)))
                .max()
                .orElseThrow();
    }

    /** POSIX promises a content once its file is synced, and a name once its directory is. */
    private static final class Unsynced {
        final Set<Path> contents = new HashSet<>();
        final Set<Path> names = new HashSet<>();

        void follow(Call call) {
            Path path = call.path();
            switch (call.name()) {
                case "write" -> {
                    contents.add(path);
                    names.add(path);
                }
                case "create" -> names.add(path);
                case "sync" -> {
                    contents.remove(path);
                    names.removeIf(name -> path.equals(name.getParent()));
                }
                case "link" -> copy(path, call.other());
                case "rename" -> {
                    copy(path, call.other());
                    remove(path);
                }
                case "remove" -> remove(path);
                default -> {}
            }
        }

        private void copy(Path from, Path to) {
            for (Set<Path> paths : List.of(contents, names)) {
                paths.addAll(paths.stream()
                        .filter(path -> path.startsWith(from))
                        .map(path -> to.resolve(from.relativize(path)))
                        .toList());
            }
            names.add(to);
        }

        private void remove(Path gone) {
            contents.removeIf(path -> path.startsWith(gone));
            names.removeIf(path -> path.startsWith(gone));
            names.add(gone);
        }
    }
}
