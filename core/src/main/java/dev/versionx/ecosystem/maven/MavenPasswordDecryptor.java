package dev.versionx.ecosystem.maven;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.files.FileSnapshot;
import dev.versionx.host.Context;
import dev.versionx.host.Memo;
import dev.versionx.text.UntrustedText;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.crypto.Cipher;
import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.PBEKeySpec;
import javax.crypto.spec.SecretKeySpec;
import org.sonatype.plexus.components.cipher.PBECipher;
import org.sonatype.plexus.components.cipher.PlexusCipherException;

/** Decrypts the passwords in Maven's settings, in the forms of Maven 3 and of Maven 4. */
final class MavenPasswordDecryptor {
    static final String HINT =
            "Make the master password available, or give the password in settings.xml as ${env.NAME}.";

    private static final Pattern MAVEN_3 = Pattern.compile("(?<!\\\\)\\{([A-Za-z0-9+/=]{20,})}");
    private static final Pattern MAVEN_4 = Pattern.compile("\\{\\[([^\\]]*\\bname *=[^\\]]*)]([^{}]*)}");
    private static final String CIPHER = "AES/GCM/NoPadding";
    private static final int IV_END = 12;
    private static final int SALT_END = IV_END + 16;

    sealed interface Password {
        default String require(String owner) {
            if (this instanceof Undecrypted locked) {
                throw new VersionxException(
                        ErrorCode.CONFIG_INVALID,
                        "The password of " + owner + " in Maven's settings cannot be used, since " + locked.reason(),
                        HINT);
            }
            return ((Clear) this).text();
        }
    }

    record Clear(String text) implements Password {
        @Override
        public String toString() {
            return "a password";
        }
    }

    record Undecrypted(String reason) implements Password {}

    private final Context context;
    private final Optional<Path> home;
    private final Map<String, String> properties;
    private final Memo<String, Password> known = new Memo<>();

    /** {@code properties} are the user's own, and never a repository's. */
    MavenPasswordDecryptor(Context context, Optional<Path> home, Map<String, String> properties) {
        this.context = context;
        this.home = home;
        this.properties = properties;
    }

    Password read(String written) {
        return known.get(written, () -> {
            Matcher form = MAVEN_4.matcher(written);
            return form.matches()
                    ? maven4(List.of(form.group(1).replace(" ", "").split(",", -1)), form.group(2))
                    : new Clear(maven3(written).orElse(written));
        });
    }

    /** One that cannot be decrypted is used as it is written, as Maven 3 does: braces may be part of a plain one. */
    private Optional<String> maven3(String written) {
        return MAVEN_3.matcher(written).find()
                ? security(".m2/settings-security.xml")
                        .flatMap(file -> decrypt3(file.value("master"), "settings.security"))
                        .flatMap(master -> decrypt3(written, master))
                : Optional.empty();
    }

    private static Optional<String> decrypt3(String text, String key) {
        Matcher encrypted = MAVEN_3.matcher(text);
        try {
            return encrypted.find()
                    ? Optional.of(new PBECipher().decrypt64(encrypted.group(1), key))
                    : Optional.empty();
        } catch (PlexusCipherException e) {
            return Optional.empty();
        }
    }

    private Password maven4(List<String> attributes, String payload) {
        if (!attributes.contains("name=master") || !attributes.contains("cipher=" + CIPHER)) {
            return new Undecrypted("it is encrypted for Maven 4 by other means than a master password with " + CIPHER);
        }
        Optional<String> source = security(".m2/settings-security4.xml").stream()
                .flatMap(file -> file.all("configurations", "configuration").stream())
                .filter(configuration -> configuration.value("name").equals("master"))
                .flatMap(configuration -> configuration.all("properties", "property").stream())
                .filter(property -> property.value("name").equals("source"))
                .map(property -> property.value("value"))
                .findFirst();
        if (source.isEmpty()) {
            return new Undecrypted(
                    "it is encrypted for Maven 4, and ~/.m2/settings-security4.xml names no master password");
        }
        String from = "Maven 4's master password in " + UntrustedText.quote(source.get());
        return master(source.get())
                .map(master -> decrypt4(payload, master)
                        .<Password>map(Clear::new)
                        .orElseGet(() -> new Undecrypted(from + " does not decrypt it")))
                .orElseGet(() -> new Undecrypted(from + " cannot be read"));
    }

    /** The other sources, gpg-agent and pinentry, may prompt. */
    private Optional<String> master(String source) {
        String name = source.substring(source.indexOf(':') + 1);
        if (source.startsWith("env:")) {
            return context.variable(name);
        } else if (source.startsWith("system-property:")) {
            return Optional.ofNullable(properties.get(name));
        }
        return source.startsWith("file:/")
                ? FileSnapshot.load(Path.of(name), name)
                        .flatMap(file -> file.text()
                                .lines()
                                .filter(line -> !line.startsWith("#"))
                                .map(String::strip)
                                .findFirst())
                : Optional.empty();
    }

    /** The payload is an initialisation vector, a salt and the cipher text. */
    private static Optional<String> decrypt4(String payload, String master) {
        try {
            byte[] bytes = Base64.getDecoder().decode(payload);
            if (bytes.length <= SALT_END + 16) {
                return Optional.empty();
            }
            byte[] key = SecretKeyFactory.getInstance("PBKDF2WithHmacSHA512")
                    .generateSecret(new PBEKeySpec(
                            master.toCharArray(), Arrays.copyOfRange(bytes, IV_END, SALT_END), 310_000, 256))
                    .getEncoded();
            Cipher cipher = Cipher.getInstance(CIPHER);
            cipher.init(
                    Cipher.DECRYPT_MODE, new SecretKeySpec(key, "AES"), new GCMParameterSpec(128, bytes, 0, IV_END));
            return Optional.of(
                    new String(cipher.doFinal(bytes, SALT_END, bytes.length - SALT_END), StandardCharsets.UTF_8));
        } catch (GeneralSecurityException | IllegalArgumentException e) {
            return Optional.empty();
        }
    }

    private Optional<XmlElement> security(String name) {
        return load(name)
                .flatMap(file ->
                        file.value("relocation").isEmpty() ? Optional.of(file) : load(file.value("relocation")));
    }

    private Optional<XmlElement> load(String name) {
        return home.map(directory -> directory.resolve(name))
                .flatMap(path -> FileSnapshot.load(path, path.toString()))
                .map(file -> new XmlReader(file).read());
    }
}
