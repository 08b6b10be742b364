package dev.versionx.cli.install;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.host.Command;
import dev.versionx.host.Context;
import dev.versionx.host.PrivateFiles;
import dev.versionx.text.UntrustedText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * {@code bin/versionx} and {@code lib/versionx/BUILD/} under a prefix. The first is a link into the second. Each install fills
 * a new build directory and then replaces the link in one step, so an older build that still runs is not disturbed.
 */
public final class SelfInstaller {
    /** Set to a scratch directory, this property makes the program go through its usual work there and exit. */
    public static final String REHEARSAL_PROPERTY = "versionx.rehearsal";

    private static final Pattern BUILD = Pattern.compile("build-[0-9a-f]{12}");
    private static final String NATIVE_PROGRAM = "/dev/versionx/shim/versionx";
    private static final String ARCHIVE = "versionx.jsa";

    private final Context context;
    private final RunningProgram program;
    private final Path launcher;
    private final Path builds;

    /** What was installed. Without its class archive or its native client the program works, but starts slower. */
    public record Result(String launcher, String library, boolean classArchive, boolean nativeClient) {}

    public SelfInstaller(Context context, RunningProgram program, Path prefix) {
        this.context = context;
        this.program = program;
        this.launcher = prefix.resolve("bin/versionx");
        this.builds = prefix.resolve("lib/versionx");
    }

    public Result install() {
        try {
            for (Path directory : List.of(launcher.resolveSibling(""), builds)) {
                // Java 17 takes a link to a directory for a file in the way.
                if (!Files.isDirectory(directory)) {
                    Files.createDirectories(directory);
                }
            }
            try (FileChannel lock =
                    FileChannel.open(builds.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
                while (lock.tryLock() == null) {
                    context.cancellation().sleep(Duration.ofMillis(100));
                }
                return installLocked();
            }
        } catch (IOException e) {
            throw new VersionxException(
                    ErrorCode.IO,
                    VersionxException.io("install " + launcher, e).getMessage(),
                    "Choose a directory that you can write to, with --prefix DIR.",
                    e);
        }
    }

    private Result installLocked() throws IOException {
        removeUnusedBuilds();
        Path build = Files.createDirectory(
                builds.resolve("build-" + UUID.randomUUID().toString().substring(24)));
        try {
            context.progress().report("Copying the program to " + build);
            DistributionJars.write(build.resolve("versionx.jar"), program.parts(context.cwd()), program.mainClass());
            Files.writeString(build.resolve("jvm.sh"), resource("jvm.sh"));
            boolean archived = archiveClasses(build);
            Path script = writeScript(build);
            Optional<Path> client = writeClient(build);
            link(client.orElse(script));
            return new Result(launcher.toString(), build.toString(), archived, client.isPresent());
        } catch (IOException | VersionxException e) {
            PrivateFiles.deleteTree(build);
            throw e;
        }
    }

    /** The archive records where the jars are, so it is made in place. */
    private boolean archiveClasses(Path build) throws IOException {
        context.progress().report("Archiving classes, for a quicker start");
        Path scratch = Files.createTempDirectory("versionx-rehearsal");
        // Nothing of the user's reaches the rehearsal: no configuration, no registry and no JVM option.
        Context bare =
                context.withEnv(Map.of("PATH", program.javaHome().resolve("bin").toString(), "LC_ALL", "C.UTF-8"));
        Command rehearsal = Command.require(bare, "java", "Set VERSIONX_JAVA_HOME to a whole JDK or JRE.")
                .in(build)
                .with(
                        "-XX:ArchiveClassesAtExit=" + ARCHIVE,
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:-UsePerfData")
                .option("-D" + REHEARSAL_PROPERTY + "=", scratch)
                .with("-jar")
                .operands(build.resolve("versionx.jar").toString());
        Command.Result result;
        try {
            result = rehearsal.run();
        } finally {
            PrivateFiles.deleteTree(scratch);
        }
        if (!result.succeeded()) {
            context.progress()
                    .report("No class archive was made: " + UntrustedText.line(result.stderr() + result.stdout(), 400));
            Files.deleteIfExists(build.resolve(ARCHIVE));
        }
        return Files.exists(build.resolve(ARCHIVE));
    }

    private Path writeScript(Path build) throws IOException {
        String javaHome = "'" + program.javaHome().toString().replace("'", "'\\''") + "'";
        String script = resource("launcher.sh").replace("@JAVA_HOME@", javaHome);
        return writeProgram(build, "launcher.sh", script.getBytes(StandardCharsets.UTF_8));
    }

    /** A build that had no C compiler has none. */
    private static Optional<Path> writeClient(Path build) throws IOException {
        try (InputStream in = SelfInstaller.class.getResourceAsStream(NATIVE_PROGRAM)) {
            return in == null ? Optional.empty() : Optional.of(writeProgram(build, "versionx", in.readAllBytes()));
        }
    }

    private static Path writeProgram(Path build, String name, byte[] content) throws IOException {
        // A new directory has the mode that the umask gives to a program.
        return Files.setPosixFilePermissions(
                Files.write(build.resolve(name), content), Files.getPosixFilePermissions(build));
    }

    /** The link is relative, so that the prefix can be moved. */
    private void link(Path target) throws IOException {
        Path staged = launcher.resolveSibling(".versionx.new");
        try {
            Files.deleteIfExists(staged);
            Files.createSymbolicLink(
                    staged, launcher.resolveSibling("").toRealPath().relativize(target.toRealPath()));
            Files.move(staged, launcher, StandardCopyOption.ATOMIC_MOVE);
        } finally {
            Files.deleteIfExists(staged);
        }
    }

    /** The launcher's own build stays too, until the next install: a script may be about to start it. */
    private void removeUnusedBuilds() throws IOException {
        String users = (Files.isSymbolicLink(launcher) ? Files.readSymbolicLink(launcher) : "")
                + program.classPath()
                + ProcessHandle.allProcesses()
                        .flatMap(process -> process.info().commandLine().stream())
                        .collect(Collectors.joining("\n"));
        try (DirectoryStream<Path> all = Files.newDirectoryStream(builds)) {
            for (Path build : all) {
                String name = build.getFileName().toString();
                if (BUILD.matcher(name).matches() && !users.contains(name)) {
                    PrivateFiles.deleteTree(build);
                }
            }
        }
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(SelfInstaller.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
