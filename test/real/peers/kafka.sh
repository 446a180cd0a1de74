command -v java >/dev/null || debian default-jre-headless
command -v mvn >/dev/null || debian maven
if ! cmp -s "$here/kafka.pom.xml" "$cache/kafka/pom.xml"; then
  rm -rf "$cache/kafka"
  mvn -B -q -f "$here/kafka.pom.xml" dependency:copy-dependencies -DoutputDirectory="$cache/kafka"
  cp "$here/kafka.pom.xml" "$cache/kafka/pom.xml"
fi
