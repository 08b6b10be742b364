package dev.versionx.ecosystem.maven;

import dev.versionx.host.Command;
import dev.versionx.host.Context;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** An installed Gradle, for the addresses behind {@code mavenCentral()}, {@code google()} and {@code gradlePluginPortal()}. */
record GradleInstallation(Path directory) {
    private static final String CONTAINER = "org/gradle/api/artifacts/ArtifactRepositoryContainer.class";
    private static final String FACTORY = "org/gradle/api/internal/artifacts/BaseRepositoryFactory.class";

    /** One that a wrapper has unpacked, or the one on PATH. */
    static Optional<GradleInstallation> find(Context context) {
        Stream<Path> wrapped = context
                .variable("GRADLE_USER_HOME")
                .map(context.directories()::resolve)
                .or(() -> context.directories().home().map(home -> home.resolve(".gradle")))
                .stream()
                .flatMap(home -> BuildToolJars.distributions(home.resolve("wrapper/dists")).stream());
        Stream<Path> installed =
                Command.find(context, "gradle").stream().flatMap(gradle -> BuildToolJars.around(gradle).stream());
        return Stream.concat(wrapped, installed)
                .filter(directory -> !BuildToolJars.in(directory.resolve("lib"), "gradle-core")
                        .isEmpty())
                .findFirst()
                .map(GradleInstallation::new);
    }

    Optional<String> address(String id) {
        return switch (id) {
            case DeclaredRepository.CENTRAL -> constant(CONTAINER, "MAVEN_CENTRAL_URL");
            case GradleScript.GOOGLE -> constant(CONTAINER, "GOOGLE_URL");
            default -> constant(FACTORY, "PLUGIN_PORTAL_DEFAULT_URL");
        };
    }

    private Optional<String> constant(String type, String field) {
        return Stream.of("lib", "lib/plugins")
                .flatMap(folder -> Stream.of("gradle-core", "gradle-dependency-management")
                        .flatMap(prefix -> BuildToolJars.in(directory.resolve(folder), prefix).stream()))
                .flatMap(jar -> BuildToolJars.read(jar, type).stream())
                .flatMap(bytes -> constantIn(bytes, field).stream())
                .findFirst();
    }

    /** A string field's constant value, by chapter 4 of the JVM specification. A class that is cut short has none. */
    private static Optional<String> constantIn(byte[] classFile, String field) {
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(classFile))) {
            in.skipNBytes(8);
            Map<Integer, String> texts = new HashMap<>();
            Map<Integer, Integer> strings = new HashMap<>();
            for (int size = in.readUnsignedShort(), index = 1; index < size; ) {
                int tag = in.readUnsignedByte();
                switch (tag) {
                    case 1 -> texts.put(index, in.readUTF());
                    case 8 -> strings.put(index, in.readUnsignedShort());
                    case 5, 6 -> in.skipNBytes(8);
                    case 7, 16, 19, 20 -> in.skipNBytes(2);
                    case 15 -> in.skipNBytes(3);
                    default -> in.skipNBytes(4);
                }
                index += tag == 5 || tag == 6 ? 2 : 1;
            }
            in.skipNBytes(6);
            in.skipNBytes(2L * in.readUnsignedShort());
            for (int fields = in.readUnsignedShort(); fields > 0; fields--) {
                in.skipNBytes(2);
                boolean wanted = field.equals(texts.get(in.readUnsignedShort()));
                in.skipNBytes(2);
                for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
                    boolean constant = "ConstantValue".equals(texts.get(in.readUnsignedShort()));
                    int length = in.readInt();
                    if (wanted && constant) {
                        return Optional.ofNullable(strings.get(in.readUnsignedShort()))
                                .map(texts::get);
                    }
                    in.skipNBytes(length);
                }
            }
            return Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        }
    }
}
