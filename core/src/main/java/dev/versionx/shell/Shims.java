package dev.versionx.shell;

import dev.versionx.error.VersionxException;
import dev.versionx.host.Context;
import dev.versionx.host.DirectoryEntries;
import dev.versionx.host.LauncherLocation;
import dev.versionx.host.PrivateFiles;
import dev.versionx.runtime.Install;
import dev.versionx.runtime.InstallStore;
import dev.versionx.runtime.catalog.Installers;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps a shim for each installed program in the data directory. Shims are derived data, and need no plan. */
public final class Shims {
    private static final String SCRIPT = "#!/bin/sh\n# A shim of Versionx.\n";

    private final Context context;
    private final LauncherLocation launcher;

    public Shims(Context context, LauncherLocation launcher) {
        this.context = context;
        this.launcher = launcher;
    }

    public static Path folder(Context context) {
        return context.directories().data().resolve("shims");
    }

    /** After an apply. A failure here does not undo it, and is only reported. */
    public static void refresh(Context context) {
        try {
            LauncherLocation.find().ifPresent(launcher -> new Shims(context, launcher).rebuild());
        } catch (VersionxException e) {
            context.progress().warn(e.getMessage() + ". When that is fixed, run: versionx reshim");
        }
    }

    /** Adds what is missing and removes what is left over. The names of all the shims. */
    public SortedSet<String> rebuild() {
        Installers installers = new Installers(context);
        SortedSet<String> names = programs(
                new InstallStore(context).tools().stream().flatMap(tool -> binPaths(context, installers, tool)));
        try {
            for (String name : names) {
                write(name);
            }
            for (Path shim : DirectoryEntries.ifReadable(folder(context))) {
                if (!names.contains(shim.getFileName().toString())
                        && !shim.getFileName().toString().startsWith(".")
                        && isShim(shim)) {
                    Files.deleteIfExists(shim);
                }
            }
        } catch (IOException e) {
            throw VersionxException.io("write the shims in " + folder(context), e);
        }
        return names;
    }

    /** Gives a shim to each program that has arrived in these directories, if they are installs' own. */
    void add(Stream<Path> directories) {
        try {
            for (String name :
                    programs(directories.filter(directory -> directory.startsWith(new InstallStore(context).root())))) {
                if (!Files.exists(folder(context).resolve(name))) {
                    write(name);
                }
            }
        } catch (IOException e) {
            context.progress()
                    .report(VersionxException.io("write the shims in " + folder(context), e)
                            .getMessage());
        }
    }

    /** On PATH while a plugin's tool is active. */
    static Path standIns(Context context) {
        return context.directories().data().resolve("stand-ins");
    }

    /** Hooks that plugins put into their tools, as into gem, call asdf reshim. Any other command goes to the real asdf, if there is one. */
    void addStandIn() {
        Path file = standIns(context).resolve("asdf");
        String script = SCRIPT
                + """
    if [ "$1" != reshim ]; then
      set -f
      IFS=:
      for directory in $PATH; do
        [ -x "$directory/asdf" ] && ! [ "$directory/asdf" -ef "$0" ] && exec "$directory/asdf" "$@"
      done
    fi
    exec %s "$@"
    """.formatted(ShellDialect.BASH.quote(launcher.program().toString()));
        try {
            if (!isProgram(file) || !Files.readString(file).equals(script)) {
                PrivateFiles.replace(file, script.getBytes(StandardCharsets.UTF_8));
                Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
            }
        } catch (IOException e) {
            context.progress().report(VersionxException.io("write " + file, e).getMessage());
        }
    }

    /** Of every installed version of the tool. */
    static Stream<Path> binPaths(Context context, Installers installers, String tool) {
        InstallStore store = new InstallStore(context);
        return store.installed(tool).stream()
                .map(offer -> new Install(tool, offer.version(), store.directory(tool, offer.version()), Map.of()))
                .flatMap(install -> installers
                        .find(tool)
                        .map(installer -> installer.binPaths(context, install))
                        .orElse(List.of(install.directory().resolve("bin")))
                        .stream());
    }

    static SortedSet<String> programs(Stream<Path> directories) {
        return directories
                .flatMap(directory -> DirectoryEntries.ifReadable(directory).stream())
                .filter(Shims::isProgram)
                .map(file -> file.getFileName().toString())
                .filter(name -> !name.equals("versionx") && !name.startsWith("."))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    static boolean isProgram(Path file) {
        return Files.isRegularFile(file) && Files.isExecutable(file);
    }

    static boolean isShim(Path file) {
        try {
            if (Files.isSymbolicLink(file)
                    && (Files.readSymbolicLink(file).endsWith("bin/versionx")
                            || file.toRealPath().endsWith("versionx"))) {
                return true;
            }
            try (InputStream in = Files.newInputStream(file)) {
                return new String(in.readNBytes(SCRIPT.length()), StandardCharsets.ISO_8859_1).equals(SCRIPT);
            }
        } catch (IOException e) {
            return false;
        }
    }

    /** A shim is replaced in one step, since a build may be running it. */
    private void write(String name) throws IOException {
        Path shim = folder(context).resolve(name);
        if (launcher.isNative()
                && Files.isSymbolicLink(shim)
                && Files.readSymbolicLink(shim).equals(launcher.program())) {
            return;
        }
        Path staged = Files.createDirectories(folder(context)).resolve("." + UUID.randomUUID());
        try {
            if (launcher.isNative()) {
                Files.createSymbolicLink(staged, launcher.program());
            } else {
                Files.writeString(
                        staged,
                        SCRIPT + "exec "
                                + ShellDialect.BASH.quote(launcher.program().toString()) + " shim -- "
                                + ShellDialect.BASH.quote(name) + " \"$@\"\n");
                Files.setPosixFilePermissions(staged, PosixFilePermissions.fromString("rwxr-xr-x"));
            }
            Files.move(staged, shim, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(staged);
        }
    }
}
