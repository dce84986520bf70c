FROM python:3.11-slim

# The lock pins the versions. As constraints, it leaves out the tools that only development needs.
COPY pyproject.toml requirements.txt README.md LICENSE /src/
COPY include /src/include
COPY dags /src/dags
COPY dbt_project /src/dbt_project
COPY expectations /src/expectations
COPY plugins /src/plugins
RUN pip install --no-cache-dir --constraint /src/requirements.txt "/src[celery]"

# A new volume takes its owner and mode from the folder that it covers.
RUN useradd --create-home --uid 10001 shadowsettle \
    && install --directory --owner shadowsettle --group shadowsettle --mode 700 /var/lib/shadowsettle
USER shadowsettle
ENV SHADOWSETTLE_HOME=/var/lib/shadowsettle
WORKDIR /var/lib/shadowsettle

CMD ["shadowsettle", "--help"]
