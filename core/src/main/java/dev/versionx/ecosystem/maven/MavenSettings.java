package dev.versionx.ecosystem.maven;

import dev.versionx.ecosystem.SensitiveSetting;
import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.text.TextFile;
import dev.versionx.text.UntrustedText;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;

/** Maven's settings for one project: the user's file over the global one, with the options that come before both. */
final class MavenSettings {
    /** {@code file} is the workspace's name for it, and empty where the user chose it. */
    record Source(XmlElement root, String file) {}

    private final Context context;
    private final Path directory;
    private final MavenConfig config;
    private final MavenArguments user;
    private final Optional<Path> userHome;
    private final Optional<MavenHome> maven;
    private final MavenPasswordDecryptor passwords;
    private final List<Source> sources = new ArrayList<>();
    private final Map<String, String> profileProperties = new HashMap<>();

    /** {@code directory} is where Maven would run. */
    MavenSettings(Context context, Path directory, MavenConfig config) {
        this.context = context;
        this.directory = directory;
        this.config = config;
        user = MavenArguments.parse(context.variable("MAVEN_OPTS").orElse("") + "\n"
                + context.variable("MAVEN_ARGS").orElse(""));
        userHome = Optional.ofNullable(user.properties().get("user.home"))
                .map(directory::resolve)
                .or(() -> context.directories().home());
        passwords = new MavenPasswordDecryptor(context, userHome, user.properties());
        maven = MavenHome.find(context, userHome);
        load(MavenArguments::settings, userHome.map(home -> home.resolve(".m2/settings.xml")));
        load(MavenArguments::globalSettings, maven.map(home -> home.directory().resolve("conf/settings.xml")));
        for (Source profile : activeProfiles()) {
            profile.root()
                    .all("properties", "*")
                    .forEach(property -> profileProperties.putIfAbsent(property.name(), property.text()));
        }
    }

    private void load(Function<MavenArguments, Optional<String>> option, Optional<Path> usual) {
        Optional<String> own = option.apply(user);
        Optional<String> named = own.or(() -> option.apply(config.arguments()));
        if (named.isEmpty()) {
            usual.flatMap(file -> FileSnapshot.load(file, file.toString()))
                    .ifPresent(file -> sources.add(new Source(XmlElement.parse(file, "settings"), "")));
            return;
        }
        Path path = Path.of(FileSnapshot.join(
                directory.toString(),
                PropertyInterpolator.expand(
                        named.get(), name -> config.directoryNamed(name).or(() -> variable(name)))));
        String name = path.startsWith(config.workspace())
                ? config.workspace().relativize(path).toString()
                : path.toString();
        TextFile file = FileSnapshot.load(path, name)
                .orElseThrow(() -> new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        (own.isPresent() ? "MAVEN_ARGS" : config.path()) + " names the settings file "
                                + UntrustedText.quote(named.get()) + ", which does not exist",
                        "Create the file, or take the option out."));
        sources.add(new Source(XmlElement.parse(file, "settings"), own.isPresent() ? "" : config.path()));
    }

    Optional<MavenHome> maven() {
        return maven;
    }

    MavenPasswordDecryptor passwords() {
        return passwords;
    }

    /** The elements at a path in each file. Of those with one id, only the first file's is kept. */
    List<Source> all(String... path) {
        Set<String> taken = new HashSet<>();
        List<Source> found = new ArrayList<>();
        for (Source source : sources) {
            List<XmlElement> elements = source.root().all(path);
            elements.stream()
                    .filter(element -> !taken.contains(element.valueOr("id", "default")))
                    .forEach(element -> found.add(new Source(element, source.file())));
            elements.forEach(element -> taken.add(element.valueOr("id", "default")));
        }
        return found;
    }

    /** Those of the active profiles. */
    List<DeclaredRepository> repositories(boolean plugins) {
        return repositoriesUnder(activeProfiles(), plugins);
    }

    /** Maven's own: the super POM's, or from Maven 4 on those at the top of the settings. */
    List<DeclaredRepository> builtIn(boolean plugins) {
        List<DeclaredRepository> repositories = new ArrayList<>(repositoriesUnder(sources, plugins));
        maven.flatMap(MavenHome::superPom)
                .ifPresent(pom -> repositories.addAll(DeclaredRepository.under(pom, plugins, "", this::expand)));
        repositories.add(new DeclaredRepository(DeclaredRepository.CENTRAL, "", true, ""));
        return repositories;
    }

    private List<DeclaredRepository> repositoriesUnder(List<Source> bases, boolean plugins) {
        return bases.stream()
                .flatMap(base -> DeclaredRepository.under(base.root(), plugins, base.file(), this::expand).stream())
                .toList();
    }

    /** The one that counts most comes first: in Maven, the last that is declared. */
    private List<Source> activeProfiles() {
        List<Source> active = new ArrayList<>();
        for (Source profile : all("profiles", "profile")) {
            if (!isTurnedOff(profile.root()) && (isActivated(profile.root(), directory) || isDefault(profile.root()))) {
                active.add(0, profile);
            }
        }
        return active;
    }

    /** A POM's default profiles count only while none of its others is active. */
    List<XmlElement> activeProfiles(Pom pom) {
        Path base = config.workspace().resolve(FileSnapshot.parent(pom.path()));
        List<XmlElement> profiles = pom.root().all("profiles", "profile").stream()
                .filter(profile -> !isTurnedOff(profile))
                .toList();
        List<XmlElement> active =
                profiles.stream().filter(profile -> isActivated(profile, base)).toList();
        return active.isEmpty()
                ? profiles.stream().filter(MavenSettings::isDefault).toList()
                : active;
    }

    private static boolean isDefault(XmlElement profile) {
        return profile.value("activation", "activeByDefault").equals("true");
    }

    private Optional<Boolean> switchFor(XmlElement profile) {
        String id = Pom.profileId(profile);
        return Optional.ofNullable(
                user.profiles().getOrDefault(id, config.arguments().profiles().get(id)));
    }

    private boolean isTurnedOff(XmlElement profile) {
        return !switchFor(profile).orElse(true);
    }

    private boolean isActivated(XmlElement profile, Path base) {
        List<XmlElement> conditions = profile.all("activation", "*").stream()
                .filter(condition -> !condition.name().equals("activeByDefault"))
                .toList();
        return switchFor(profile).orElse(false)
                || sources.stream()
                        .flatMap(source -> source.root().all("activeProfiles", "*").stream())
                        .anyMatch(id -> expand(id.text()).equals(Pom.profileId(profile)))
                || (!conditions.isEmpty() && conditions.stream().allMatch(condition -> holds(condition, base)));
    }

    /** The JDK and the system that a build will run on are not known, so a condition on them does not hold. */
    private boolean holds(XmlElement condition, Path base) {
        if (condition.name().equals("file")) {
            String path = condition.valueOr("exists", condition.value("missing"));
            boolean exists = Files.exists(Path.of(
                    FileSnapshot.join(base.toString(), expand(path.replaceAll("\\$\\{(?:project\\.)?basedir}", ".")))));
            return exists != condition.value("exists").isEmpty();
        } else if (!condition.name().equals("property")) {
            return false;
        }
        String name = condition.value("name");
        String wanted = condition.value("value");
        Optional<String> value = property(name.replaceFirst("^!", ""));
        return wanted.isEmpty()
                ? value.isPresent() != name.startsWith("!")
                : value.equals(Optional.of(wanted.replaceFirst("^!", ""))) != wanted.startsWith("!");
    }

    /** Whether a property of the user's own comes before a POM's of this name. */
    boolean overrides(String name) {
        return user.properties().containsKey(name) || profileProperties.containsKey(name);
    }

    String expand(String text) {
        return PropertyInterpolator.expand(text, this::property);
    }

    private Optional<String> property(String name) {
        return Optional.ofNullable(user.properties().get(name))
                .or(() -> Optional.ofNullable(config.arguments().properties().get(name)))
                .or(() -> Optional.ofNullable(profileProperties.get(name)))
                .or(() -> variable(name));
    }

    private Optional<String> variable(String name) {
        return name.equals("user.home")
                ? userHome.map(Path::toString)
                : Optional.of(name)
                        .filter(found -> found.startsWith("env."))
                        .flatMap(found -> context.variable(found.substring("env.".length())));
    }

    /** Broken settings stop every look-up with their own error, so they need not stop what asks only about trust. */
    static List<SensitiveSetting> ifReadable(Supplier<List<SensitiveSetting>> search) {
        try {
            return search.get();
        } catch (VersionxException e) {
            if (e.code() != ErrorCode.CONFIG_INVALID) {
                throw e;
            }
            return List.of();
        }
    }

    /** Where the workspace reaches into the settings. {@link RepositoryRouter} finds the addresses that need trust. */
    List<SensitiveSetting> sensitive() {
        List<SensitiveSetting> found = new ArrayList<>();
        for (Source source : sources) {
            List<String> names = source.root().tree().stream()
                    .flatMap(element -> PropertyInterpolator.namesIn(element.text()).stream())
                    .distinct()
                    .toList();
            if (!source.file().isEmpty()
                    && (!names.isEmpty() || source.root().at("proxies", "proxy").isPresent())) {
                TextFile file = source.root().file();
                found.add(new SensitiveSetting(
                        source.file(), "--settings " + file.name(), file.text(), SensitiveSetting.Use.LOOKUP));
            }
            config.arguments().properties().forEach((name, value) -> {
                if (names.contains(name)) {
                    found.add(new SensitiveSetting(config.path(), "-D" + name, value, SensitiveSetting.Use.LOOKUP));
                }
            });
        }
        return found;
    }
}
