package dev.versionx.ecosystem.maven;

import static dev.versionx.ecosystem.maven.Poms.*;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.versionx.error.ErrorCode;
import dev.versionx.error.VersionxException;
import dev.versionx.http.Request;
import dev.versionx.testing.Loopback;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sonatype.plexus.components.cipher.DefaultPlexusCipher;
import org.sonatype.plexus.components.cipher.PlexusCipherException;

class MavenSettingsTest extends MavenFixture {
    private static final String NEEDS_A = dependencies("g:a:1.0");

    private final String companyRepository = tag("repositories", repository("company", company.url()));
    private final String companyMirror = tag("mirrors", mirror("company", "*", company.url()));

    @BeforeEach
    void publish() {
        central.publish("g:a", "1.0", "1.1");
        company.publish("g:a", "1.0", "1.2");
        pom(NEEDS_A);
    }

    private List<String> sent(String header) {
        return company.server().requests().stream()
                .map(request -> request.headers().get(header))
                .distinct()
                .toList();
    }

    private void assertNeedsTrust(String setting) {
        assertFails(ErrorCode.CONFIG_UNTRUSTED, setting);
        assertThat(company.server().requests()).isEmpty();
        core().trust();
        assertThat(wanted()).containsExactly("1.2");
    }

    @Test
    void theSuperPomGivesTheCentralRepositoryAndAPomAddsOthersWithoutTrust() {
        assertThat(wanted()).containsExactly("1.1");

        pom(NEEDS_A, tag("properties/host", company.url()), tag("repositories", repository("company", "${host}/")));
        assertThat(wanted()).containsExactly("1.2");
    }

    @Test
    void pluginsUseTheirOwnRepositoriesAndOneForSnapshotsIsNotAsked() {
        pom(
                artifact("build/plugins/plugin", "g:a:1.0"),
                companyRepository,
                tag(
                        "pluginRepositories/pluginRepository",
                        tag("id", "s"),
                        tag("url", company.url()),
                        tag("releases/enabled", "false")));

        assertThat(wanted()).containsExactly("1.1");
    }

    @Test
    void aMirrorIsAskedInsteadWithItsServersCredentials() {
        sandbox.env().put("TOKEN", "s3cret");
        settings(companyMirror, server("company", "${env.TOKEN}"));

        assertThat(wanted()).containsExactly("1.2");
        assertThat(central.server().requests()).isEmpty();
        assertThat(sent("authorization")).containsExactly(Request.basic("me:s3cret"));
    }

    @Test
    void anEncryptedPasswordIsDecryptedWithTheMasterPassword() throws PlexusCipherException {
        DefaultPlexusCipher cipher = new DefaultPlexusCipher();
        sandbox.write(
                "../home/.m2/settings-security.xml",
                tag("settingsSecurity/master", cipher.encryptAndDecorate("master", "settings.security")));
        settings(companyMirror, server("company", cipher.encryptAndDecorate("s3cret", "master")));

        assertThat(wanted()).containsExactly("1.2");
        assertThat(sent("authorization")).containsExactly(Request.basic("me:s3cret"));
    }

    @Test
    void aPasswordOfMaven4IsDecryptedOrIsNotSentAndTheErrorSaysWhy() {
        // Encrypted by plexus-sec-dispatcher 4, with the password "master".
        settings(
                companyMirror,
                server(
                        "company",
                        "{[name=master,cipher=AES/GCM/NoPadding,version=4.0]"
                                + "8G15lsuT65lEH8NM1quw8igchz1k8ORQ5EpinC6zPPD6mEBu7jYUr5ZjzyHL0nq0pcM=}"));
        sandbox.write(
                "../home/.m2/settings-security4.xml",
                tag(
                        "settingsSecurity/configurations/configuration",
                        tag("name", "master"),
                        tag("properties/property", tag("name", "source"), tag("value", "env:MASTER"))));
        company.server().fail(MavenRepository.metadata("g:a"), 401);
        assertFails(ErrorCode.NETWORK, "401", "server company was not sent", "env:MASTER");
        assertThat(sent("authorization")).containsOnlyNulls();

        company.publish("g:a", "1.3");
        sandbox.env().put("MASTER", "master");
        assertThat(wanted()).containsExactly("1.3");
        assertThat(sent("authorization")).contains(Request.basic("me:s3cret"));
    }

    @Test
    void aRepositoryThatDeniesAccessIsPassedOverWhileAnotherHasTheArtifact() {
        pom(NEEDS_A, companyRepository);
        company.server().fail(MavenRepository.metadata("g:a"), 401);
        company.server().fail("/g/a/1.1/a-1.1.pom", 401);

        assertThat(update()).containsExactly("pom.xml dependencies g:a 1.1");
        assertThat(core().outdated(LATEST).notes())
                .containsExactly("Looked up, but not in company (it answers 401): g:a");

        central.server().fail(MavenRepository.metadata("g:a"), 404);
        assertFails(ErrorCode.NETWORK, "g:a", "401");
    }

    @Test
    void theUsersSettingsComeBeforeTheGlobalOnes() {
        sandbox.write(
                "../home/maven/conf/settings.xml",
                tag(
                        "settings",
                        companyMirror,
                        tag(
                                "servers/server",
                                tag("id", "company"),
                                tag("configuration/httpHeaders/property", tag("name", "Token"), tag("value", "t")))));
        assertThat(wanted()).containsExactly("1.2");
        assertThat(sent("token")).containsExactly("t");

        settings(tag("mirrors", mirror("mine", "*", central.url())));
        assertThat(wanted()).containsExactly("1.1");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "*|https://example.invalid|true",
                "*, !r|https://example.invalid|false",
                "other,r|file:/r|true",
                "external:*|https://example.invalid|true",
                "external:*|http://localhost:1/r|false",
                "external:*|file:/r|false",
                "external:http:*|http://example.invalid|true",
                "external:http:*|https://example.invalid|false"
            })
    void mirrorPatternsMatchAsInMaven(String patterns, String url, boolean matches) {
        assertThat(new DeclaredRepository("r", url, true, "").matches(patterns)).isEqualTo(matches);
    }

    @Test
    void aBlockedRepositoryIsNotAskedAndIsNamedWhenNothingIsFound() {
        settings(tag(
                "mirrors", mirror("wall", "company", company.url()).replace("<id>", "<blocked>true</blocked><id>")));
        pom(dependencies("g:private:1.0"), companyRepository);

        assertFails(ErrorCode.NETWORK, "g:private", "wall (not asked: it blocks company), central");
        assertThat(company.server().requests()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "||1.1",
                "|-P other,work|1.2",
                "<activeByDefault>true</activeByDefault>||1.2",
                "<activeByDefault>true</activeByDefault>|--activate-profiles=!work|1.1",
                "<property><name>ci</name></property>|-Dci|1.2",
                "<property><name>!ci</name></property>|-D ci|1.1",
                "<property><name>ci</name><value>!no</value></property>|-Dci=\"no\"|1.1",
                "<file><exists>${basedir}/pom.xml</exists></file>||1.2",
                "<file><missing>pom.xml</missing></file>|# -Pwork|1.1"
            })
    void onlyActiveProfilesAddRepositories(String activation, String options, String wanted) {
        String profile = tag(
                "profiles/profile",
                tag("id", "work"),
                tag("activation", Objects.toString(activation, "")),
                companyRepository);
        sandbox.write(".mvn/maven.config", Objects.toString(options, ""));
        pom(NEEDS_A, profile);
        assertThat(wanted()).containsExactly(wanted);

        pom(NEEDS_A);
        settings(profile);
        assertThat(wanted()).containsExactly(wanted);
    }

    @Test
    void theSettingsOwnListActivatesAProfile() {
        settings(
                tag("profiles/profile", tag("id", "work"), companyRepository),
                tag("activeProfiles/activeProfile", "work"));

        assertThat(wanted()).containsExactly("1.2");
    }

    @Test
    void aProxyCarriesTheRequestsUnlessTheHostIsExempt() {
        String proxy = tag("host", "127.0.0.1")
                + tag("port", company.url().replaceFirst(".*:", ""))
                + tag("username", "me")
                + tag("password", "p@ss/ w");
        settings(tag("proxies/proxy", proxy));
        assertThat(wanted()).containsExactly("1.2");
        assertThat(sent("proxy-authorization")).containsExactly(Request.basic("me:p@ss/ w"));

        settings(tag("proxies/proxy", proxy, tag("nonProxyHosts", "other|127.*")));
        assertThat(wanted()).containsExactly("1.1");
    }

    @Test
    void anExternalParentsRepositoriesAreAskedWithoutTheUsersSecrets() {
        sandbox.env().put("TOKEN", "s3cret");
        settings(server("company", "s3cret"));
        central.release("g:parent", "1", MavenRepository.LONG_AGO, artifact("parent", "g:top:1"))
                .release(
                        "g:top",
                        "1",
                        MavenRepository.LONG_AGO,
                        tag(
                                "repositories",
                                repository("company", company.url()),
                                repository("leak", company.url() + "/${env.TOKEN}")));
        pom(artifact("parent", "g:parent:1"), NEEDS_A);

        assertThat(wanted()).containsExactly("1.2");
        assertThat(company.server().requests().toString()).doesNotContain("s3cret", "authorization");
    }

    @Test
    void aRepositoryInADirectoryIsListed() {
        sandbox.write("lib/g/a/1.5/a-1.5.jar", "");
        pom(NEEDS_A, tag("repositories", repository("lib", "file://${project.basedir}/lib")));

        assertThat(wanted()).containsExactly("1.5");
    }

    @Test
    void anAddressWithTheUsersVariablesNeedsTrust() {
        sandbox.env().put("REPOSITORY", company.url());
        pom(NEEDS_A, tag("properties/at", "${env.REPOSITORY}"), tag("repositories", repository("company", "${at}")));

        assertNeedsTrust("repository company in pom.xml");
        sandbox.env().remove("REPOSITORY");
        assertFails(ErrorCode.CONFIG_INVALID, "env.REPOSITORY", "not set");
    }

    @Test
    void anAddressThatWouldGetTheUsersCredentialsNeedsTrustAndAgainWhenItChanges() {
        settings(server("company", "s3cret"));
        pom(NEEDS_A, companyRepository);
        assertNeedsTrust("repository company in pom.xml");

        pom(NEEDS_A, tag("repositories", repository("company", central.url())));
        assertFails(ErrorCode.CONFIG_UNTRUSTED, "changed");
    }

    @Test
    void theProjectsOwnSettingsNeedTrustOnlyToExpandVariables() {
        sandbox.write(".mvn/maven.config", "--batch-mode\n--settings\n.mvn/settings.xml\n");
        sandbox.write(".mvn/settings.xml", tag("settings/mirrors", mirror("m", "*", central.url())));
        assertThat(wanted()).containsExactly("1.1");

        sandbox.env().put("REPOSITORY", company.url());
        sandbox.write(".mvn/settings.xml", tag("settings/mirrors", mirror("m", "*", "${env.REPOSITORY}")));
        assertNeedsTrust("--settings .mvn/settings.xml");
    }

    @Test
    void aPropertyThatReachesIntoTheUsersSettingsNeedsTrust() {
        settings(tag("mirrors", mirror("m", "*", "${mirror}")));
        sandbox.write(".mvn/maven.config", "-Dmirror=" + company.url());

        assertNeedsTrust("-Dmirror in .mvn/maven.config");
    }

    @Test
    void brokenSettingsStopALookUpButNotStatus() {
        sandbox.write("../home/.m2/settings.xml", "<settings>\n<mirrors>");

        assertFails(ErrorCode.CONFIG_INVALID, "settings.xml:2:1");
        assertThat(core().status().packages()).hasSize(1);
    }

    @Test
    void oneRepositoryThatFailsIsAnErrorThatNamesTheArtifact() {
        pom(NEEDS_A, companyRepository);
        company.server().fail(MavenRepository.metadata("g:a"), 400);
        assertFails(ErrorCode.NETWORK, "g:a", "400");

        company.server().serve(MavenRepository.metadata("g:a"), "text/html", "<html>Sign in</html>");
        assertFails(ErrorCode.NETWORK, "g:a", "cannot be read");
    }

    @Test
    void withoutMavenOnlyAMirrorCanStandInForItsCentralRepository() {
        sandbox.env().remove("MAVEN_HOME");
        assertFails(ErrorCode.TOOL_FAILED, "mvn is not on PATH");
        assertThatThrownBy(this::wanted)
                .isInstanceOfSatisfying(
                        VersionxException.class,
                        failure -> assertThat(failure.hint()).contains("Install Maven"));

        settings(companyMirror);
        assertThat(wanted()).containsExactly("1.2");
    }

    @Test
    void aShimIsAskedForMavensHomeAwayFromTheWorkspace() throws IOException {
        program("mvn", "[ -e pom.xml ] || echo 'Maven home: " + sandbox.env().remove("MAVEN_HOME") + "'\n");

        assertThat(wanted()).containsExactly("1.1");
    }

    @Test
    void aRepositoryThatOnlyAnExtensionCanReadIsNamedInANote() {
        pom(NEEDS_A, tag("repositories", repository("bucket", "s3://bucket/releases")));

        assertThat(core().outdated(LATEST).notes())
                .containsExactly("Looked up, but not in bucket (only http, https and file addresses are read): g:a");
    }

    @Test
    void aServersCredentialsDoNotFollowItsRedirect() {
        settings(companyMirror, server("company", "s3cret"));
        assertThat(wanted()).containsExactly("1.2");
        company.server().requests().stream()
                .map(Loopback.Seen::path)
                .filter(path -> path.endsWith("maven-metadata.xml"))
                .forEach(path -> company.server().redirect(path, central.url() + path));

        company.server().redirect("/g/a/1.1/a-1.1.pom", central.url() + "/g/a/1.1/a-1.1.pom");

        assertThat(wanted()).containsExactly("1.1");
        assertThat(central.server().requests())
                .isNotEmpty()
                .noneMatch(seen -> seen.headers().containsKey("authorization"));
    }
}
